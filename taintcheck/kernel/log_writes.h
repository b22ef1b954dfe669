/* Writes the log and the XML. The core would ignore a failed write, and lose the reports in it. */
#pragma once

#include "pub_tool_basics.h"

Bool is_log_descriptor(Int descriptor);

/* Writes all of it, to standard error if the log does not take it. */
SysRes write_to_log(Int descriptor, const HChar *bytes, SizeT count);
