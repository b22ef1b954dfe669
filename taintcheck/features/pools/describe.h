/* What a report can say about chunks, inaccessible bytes and the ranges that the program has
   named. */
#pragma once

#include "areas/area.h"
#include "base/range.h"

#include "pub_tool_basics.h"

extern const AreaClass chunk_areas;

/* For VALGRIND_CREATE_BLOCK. `name` is the address of a string in the program. Returns a handle for
   forget_name. */
UWord name_range(ThreadId tid, Range range, Addr name);
Bool forget_name(UWord handle);
