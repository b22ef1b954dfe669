/* The core ignores a failed write to its log or its XML, and the reports in it would be lost. */
#pragma once

#include "pub_tool_basics.h"

/* Before the program runs: notes which file standard error is. */
void log_writes_init(void);

Bool is_log_descriptor(Int descriptor);

/* Writes all of it, to standard error if the log does not take it. */
SysRes write_to_log(Int descriptor, const HChar *bytes, SizeT count);
