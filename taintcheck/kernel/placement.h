/* Keeps the program's mappings below the heap, where they have a shadow. */
#pragma once

#include "pub_tool_basics.h"

/* Call before mmap. If the mapping cannot lie below the heap, the call fails, with a note the first
   time. */
void guard_mapping(ThreadId tid, Addr start, SizeT size, UInt flags);
