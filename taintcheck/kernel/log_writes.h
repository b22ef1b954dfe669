/* Writes the log and the XML. The core would ignore a failed write, and lose the reports in it. */
#pragma once

#include "pub_tool_basics.h"

Bool is_log_descriptor(Int descriptor);

/* Writes all the bytes. If the log refuses them, they go to standard error. */
SysRes write_to_log(Int descriptor, const HChar *bytes, SizeT count);
