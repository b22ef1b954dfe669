/* The last step of an execve. */
#pragma once

#include "pub_tool_basics.h"

/* Makes the call that the core has prepared. Returns only if the kernel refuses it. */
SysRes start_next_program(const HChar *path, HChar **arguments, HChar **environment);
