/* Notices when the program sandboxes itself. The tool runs in the same process, so it loses the
   same rights, and its own work may need them. */
#pragma once

#include "pub_tool_basics.h"

/* True once the program has a seccomp filter. The filter may kill the process for a system call
   that the program never makes, so the tool then makes only those that it must. */
extern Bool program_filters_calls;

/* If set, called just before the program may lose the right to write files: through a seccomp
   filter, a change of user or root folder, or a limit on file size. */
extern void (*before_confinement)(void);

/* Call before each of the program's system calls. */
void expect_confinement(UInt number, const UWord *arguments);
