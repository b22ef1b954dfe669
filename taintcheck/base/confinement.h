/* A program may give up rights that the tool's own work needs, since both are one process. */
#pragma once

#include "pub_tool_basics.h"

/* True once the program has a seccomp filter. Any system call that it does not make itself could
   then kill it, so the tool makes none that it can do without. */
extern Bool program_filters_calls;

/* NULL, or what is called just before the program may lose the right to write files: by a filter,
   another user or root folder, or a limit on their size. */
extern void (*before_confinement)(void);

/* Before each system call of the program's. */
void expect_confinement(UInt number, const UWord *arguments);
