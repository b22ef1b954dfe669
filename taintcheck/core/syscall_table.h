/* The core's table of what it does before and after each system call. */
#pragma once

#include "core/private.h"

/* The start of a larger structure: the call's number, in one or two words, and its arguments. */
typedef struct {
   UWord words[8];
} SyscallArguments;

typedef struct {
   enum { SYSCALL_IS_COMPLETE = 1 } stage;
   SysRes result;
} SyscallStatus;

typedef struct {
   void (*before)(ThreadId tid, void *layout, SyscallArguments *arguments, SyscallStatus *status,
                  UWord *flags);
   void (*after)(ThreadId tid, SyscallArguments *arguments, SyscallStatus *status);
} SyscallEntry;

/* NULL for an unknown call. The core asks anew just before each use of an entry. */
CORE_WRAPPED(const SyscallEntry *, vgModuleLocal_get_linux_syscall_entry, (UInt number));
CORE_FUNCTION(SysRes, vgPlain_mk_SysRes_Error, (UWord error));
