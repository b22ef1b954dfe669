/* Where things lie. Nothing at or above TOOL_START is ever the program's.

      0 .. LOW_PAGES_END          never mapped
        .. HEAP_START             the program's code, data, stacks and mappings, and the core
        .. HEAP_END               heap blocks
      TOOL_START ..               the tool's tables, with the mark table last
      SHADOW_START .. SHADOW_END  the shadow of everything below HEAP_END */
#pragma once

#include "pub_tool_basics.h"

#define LOW_PAGES_END 0x10000UL
#define HEAP_START (1UL << 42)
#define HEAP_END (HEAP_START + (1UL << 40))
/* AMD's Zen tells lines of its first-level cache apart by a hash of address bits 12 to 27. At a
   plain power of two, a word and its shadow evict each other, which halves the speed on Zen 3. */
#define SHADOW_START ((1UL << 44) + (1UL << 27))
_Static_assert(SHADOW_START % (1UL << 28) != 0, "a word and its shadow would share a hash");
#define SHADOW_END (SHADOW_START + HEAP_END)
#define TOOL_START (SHADOW_START - (1UL << 36))

/* Every 32-bit offset from the table can be read. Its place, too, shares no hash with the heap. */
#define MARK_TABLE_SIZE (1UL << 31)
#define MARK_TABLE (SHADOW_START - (1UL << 32) - (26UL << 21))

static inline Bool is_heap_address(Addr addr) { return addr - HEAP_START < HEAP_END - HEAP_START; }

/* Maps the shadow and the tool's tables, or ends the run with the cause. */
void address_space_init(void);

/* Zeroed memory out of the program's reach, which costs nothing until it is touched. */
void *reserve_table(SizeT size);

/* Gives whole pages back to the system. They read as zero afterwards. */
void discard_pages(Addr start, SizeT size);

/* Moves pages of the tool's own, and leaves zeros behind. False if the system cannot. */
Bool move_own_pages(Addr to, Addr from, SizeT size);

/* Puts fresh zeroed memory in that part of the heap. False if the system refuses. */
Bool map_heap(Addr start, SizeT size);

/* The end of what has been mapped of the heap. */
extern Addr mapped_heap_end;

/* Whether the system would grant a program that much memory in one piece. */
Bool system_would_grant(SizeT size);

/* How many of the bytes the program has mapped, up to the first that it has not. */
SizeT mapped_bytes(Addr start, SizeT size);
