/* Keeps the program's system calls out of the memory of the tool and the core. Such a call fails as
   if that memory were unmapped. */
#pragma once

#include "pub_tool_basics.h"

/* Call for a buffer that has been reported. If it reaches Valgrind's memory, the system call fails
   and this does not return. */
void guard_buffer(ThreadId tid, Addr start, SizeT size);

/* For the system calls that change memory without an event from the core. */
void guard_syscall(ThreadId tid, UInt number, const UWord *arguments);
