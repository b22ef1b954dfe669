/* The layout of the address space. Nothing at or above TOOL_START is ever the program's.

      0 .. LOW_PAGES_END          never mapped
        .. HEAP_START             the program's code, data, stacks and mappings, and the core
        .. HEAP_END               heap blocks
      TOOL_START ..               the tool's tables, with the mark table last
      VALIDITY_START ..           the validity shadow of everything below HEAP_END; see validity.h
      SHADOW_START ..             the shadow of the same, with the pointer marks
      ORIGINS_START, PARTS_START .. TOOL_END   likewise, the details of unset bytes */
#pragma once

#include "pub_tool_basics.h"

#define LOW_PAGES_END 0x10000UL
#define HEAP_START (1UL << 42)
#define HEAP_END (HEAP_START + (1UL << 40))
/* AMD's Zen tells lines of its first-level cache apart by a hash of address bits 12 to 27. If the
   shadow's distance were a power of two, a word and its shadow would evict each other, which halves
   the speed on Zen 3. */
#define SHADOW_START ((1UL << 44) + (1UL << 27))
_Static_assert(SHADOW_START % (1UL << 28) != 0, "a word and its shadow would share a hash");
#define VALIDITY_START ((1UL << 43) + (1UL << 26))
#define ORIGINS_START ((3UL << 43) + (1UL << 25))
#define PARTS_START ((1UL << 45) + (1UL << 24))
#define TOOL_START (VALIDITY_START - (1UL << 36))
#define TOOL_END (PARTS_START + HEAP_END)

/* Any 32-bit offset from the table is readable, so a check can use any value as a mark. The table
   is placed so that it does not share that cache hash with the heap either. The validity shadow
   follows within reach of a displacement, so that one segment register serves both. */
#define MARK_TABLE_SIZE (1908UL << 20)
#define MARK_TABLE (VALIDITY_START - MARK_TABLE_SIZE)
#define VALIDITY_BIAS ((Long)MARK_TABLE_SIZE)

static inline Bool is_heap_address(Addr addr) { return addr - HEAP_START < HEAP_END - HEAP_START; }

/* Maps the shadow and the tool's tables, or ends the run with the cause. */
void address_space_init(void);

/* Zeroed memory out of the program's reach, which costs nothing until it is touched. */
void *reserve_table(SizeT size);

/* For memory that has just been mapped in the tool's part of the address space. */
void advise_as_own(Addr start, SizeT size);

/* Gives whole pages back to the system. They read as zero afterwards. */
void discard_pages(Addr start, SizeT size);

/* Moves pages of the tool's own memory, and leaves zeros behind. False if the kernel cannot. */
Bool move_own_pages(Addr to, Addr from, SizeT size);

/* Puts fresh zeroed memory in that part of the heap. False if the system refuses. */
Bool map_heap(Addr start, SizeT size);

/* The end of what has been mapped of the heap. */
extern Addr mapped_heap_end;

/* Whether the system would grant a program that much memory in one piece. */
Bool system_would_grant(SizeT size);

/* How many bytes from `start` on are mapped for the program, up to the first that is not. */
SizeT mapped_bytes(Addr start, SizeT size);
