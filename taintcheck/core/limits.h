/* Where the core passes the program's limits to the kernel, and opens its own files. */
#pragma once

#include "core/private.h"

/* Makes the core's own system calls, and those of the program that cannot block. */
CORE_WRAPPED(SysRes, vgPlain_do_syscall,
             (UWord number, UWord a, UWord b, UWord c, UWord d, UWord e, UWord f, UWord g,
              UWord h));

CORE_WRAPPED(void, vgSysWrap_generic_sys_mlockall_before,
             (ThreadId tid, void *layout, void *arguments, void *status, UWord *flags));
#define SYSCALL_MAY_BLOCK 2UL

CORE_WRAPPED(Int, vgPlain_mkstemp, (const HChar *part_of_name, HChar *path));

/* The first two say whether each goes to a descriptor, a file or a socket. -1 is nowhere. */
CORE_WRAPPED(void, vgPlain_init_log_xml_sinks, (Int log_to, Int xml_to, Int log_fd, Int xml_fd));
#define SINK_IS_DESCRIPTOR 0
