/* Keeps system calls out of the memory of the tool and the core, which to the program is unmapped:
   such a call fails as it would there. */
#pragma once

#include "pub_tool_basics.h"

/* For a buffer that has had its report. Does not return if the call is refused. */
void guard_buffer(ThreadId tid, Addr start, SizeT size);

/* For the calls that change memory which the core does not announce. */
void guard_syscall(ThreadId tid, UInt number, const UWord *arguments);
