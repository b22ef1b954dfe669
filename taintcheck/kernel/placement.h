/* Keeps the program's mappings below the heap, where they have a shadow. */
#pragma once

#include "pub_tool_basics.h"

/* Before mmap: makes the call fail, and says why once, if the mapping cannot lie there. */
void guard_mapping(ThreadId tid, Addr start, SizeT size, UInt flags);
