/* Decides each block's kind of leak: definite, indirect, possible or reachable. */
#pragma once

#include "pub_tool_basics.h"

/* `indirect_bytes` has room for every node, and is set for those that are definitely lost. */
void trace_nodes(UInt heuristics, SizeT *indirect_bytes);
