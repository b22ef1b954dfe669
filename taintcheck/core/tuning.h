/* Memory for the core and the tool, in huge pages where that saves time. */
#pragma once

#include "core/private.h"

#define HUGE_PAGE_SIZE (2UL << 20)

/* For memory that will be filled densely: saves page faults and misses in the TLB. */
void prefer_huge_pages(Addr start, SizeT size);

/* Memory for the tool's own use, to be given back with VG_(am_munmap_valgrind). */
SysRes map_tool_memory(SizeT size);
