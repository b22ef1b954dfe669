/* Makes one of the program's system calls fail without reaching the kernel. */
#pragma once

#include "pub_tool_basics.h"

/* For the running thread's call. From an event for one of its buffers, this does not return. Once
   the call has been made, it has no effect. */
void refuse_syscall(ThreadId tid, UInt error);
