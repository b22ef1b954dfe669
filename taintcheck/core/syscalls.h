/* System calls: the tool's own, and where the core makes the program's. */
#pragma once

#include "core/private.h"

CORE_FUNCTION(const HChar *, VG_(strerror), (UWord error));
CORE_FUNCTION(SysRes, VG_(mk_SysRes_Error), (UWord error));
CORE_FUNCTION(SysRes, VG_(mk_SysRes_Success), (UWord value));
/* Moves a descriptor out of the program's reach. */
CORE_FUNCTION(Int, VG_(safe_fd), (Int fd));
CORE_FUNCTION(SysRes, VG_(pread), (Int fd, void *buffer, Int count, OffT offset));

/* The core's names for some parameters. */
CORE_STRING(generic_ioctl, "ioctl(generic)");
CORE_STRING(msync_start, "msync(start)");
CORE_STRING(futex_word, "futex(futex)");
CORE_STRING(socket_path, "sun_path");

/* These go straight to the kernel. */
SysRes raw_syscall(UWord number, UWord a, UWord b, UWord c, UWord d);
SysRes raw_mremap(Addr from, SizeT size, UWord flags, Addr to);
void socket_option(Int socket, Int level, Int name, void *value, Int *size);

/* Makes the running thread's system call fail without reaching the kernel. From an event for one of
   the call's buffers, this does not return. Once the call has been made, it has no effect. */
void refuse_syscall(ThreadId tid, UInt error);

/* The core is about to make a call of its own, or one of the program's that cannot block. True if
   that has been done in its place, with `result` set. */
Bool on_call_to_kernel(UWord number, const UWord arguments[4], SysRes *result);

/* The thread's io_setup has succeeded. An error makes it fail after all. */
SysRes on_aio_ring_made(ThreadId tid);
