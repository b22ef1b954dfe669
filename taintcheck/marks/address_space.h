/* Where things lie. Nothing at or above TOOL_START is ever the program's.

      0 .. LOW_PAGES_END          never mapped
        .. HEAP_START             the program's code, data, stacks and mappings, and the core
        .. HEAP_END               heap blocks
      TOOL_START ..               the tool's tables, with the mark table last
      SHADOW_START .. SHADOW_END  the shadow of everything below TOOL_START */
#pragma once

#include "pub_tool_basics.h"

#define LOW_PAGES_END 0x10000UL
#define HEAP_START (1UL << 42)
#define HEAP_END (HEAP_START + (1UL << 40))
#define TOOL_START (1UL << 43)
#define SHADOW_START (1UL << 44)
#define SHADOW_END (SHADOW_START + TOOL_START)

static inline Bool is_heap_address(Addr addr) { return addr - HEAP_START < HEAP_END - HEAP_START; }

/* Maps the shadow and the tool's tables, or ends the run with the cause. */
void address_space_init(void);

/* Zeroed memory out of the program's reach, which costs nothing until it is touched. */
void *reserve_table(SizeT size);

/* Gives whole pages back to the system. They read as zero afterwards. */
void discard_pages(Addr start, SizeT size);
