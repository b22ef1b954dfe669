/* Lowers the cost of the core itself, where a tool can. */
#pragma once

#include "core/private.h"

#define HUGE_PAGE_SIZE (2UL << 20)

/* For memory that will be filled densely: saves page faults and misses in the TLB. */
void prefer_huge_pages(Addr start, SizeT size);

/* Memory for the tool's own use, to be given back with VG_(am_munmap_valgrind). */
SysRes map_tool_memory(SizeT size);

/* Set this to have VEX leave out the passes that our instrumentation does not need. */
extern Bool vex_skips_passes;
/* Keeps VEX's checks of the IR all the same, as --sanity-level=2 does. */
extern Bool vex_must_check_ir;
