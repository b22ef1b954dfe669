/* What a report can say about chunks, holes and the ranges that the program has named. */
#pragma once

#include "areas/area.h"
#include "base/range.h"

#include "pub_tool_basics.h"

extern const AreaClass chunk_areas;

/* `name` is the address of a string of the program's. Returns a handle for forget_name. */
UWord name_range(ThreadId tid, Range range, Addr name);
Bool forget_name(UWord handle);
