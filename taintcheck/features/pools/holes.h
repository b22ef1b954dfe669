/* The map of holes: bytes that the program has declared inaccessible, whatever pointer is used.

   Each 64 KB of addresses has a leaf, with one byte for each address that is 1 in a hole. Stretches
   that are all hole, or have none, share a leaf, so a huge reservation costs little. */
#pragma once

#include "base/range.h"

#include "pub_tool_basics.h"

#define LEAF_BITS 16
#define LEAF_SIZE (1UL << LEAF_BITS)
/* This many bytes after each leaf read as holes, which sends an access across its end to the slow
   path. */
#define LEAF_MARGIN 32

/* For generated code: the byte for `addr` is at
   clear_leaf + leaf_offsets[addr >> LEAF_BITS] + addr % LEAF_SIZE. */
extern UChar clear_leaf[LEAF_SIZE + LEAF_MARGIN];
extern Long *leaf_offsets;

/* Call before any other function here. */
void holes_init(void);

void holes_set(Range range, Bool is_hole);
/* An access to a watched byte takes the slow path, although it is not a hole. Holes stay as they
   are, and holes_set ends the watch. */
void holes_watch(Range range, Bool is_watched);
/* How many of the bytes come before the first hole. */
SizeT bytes_before_hole(Addr start, SizeT size);

/* Whether the leaf of `addr`, which is below HEAP_END, may have a hole. */
static inline Bool is_near_hole(Addr addr) { return leaf_offsets[addr >> LEAF_BITS] != 0; }

static inline Bool is_hole(Addr addr) { return bytes_before_hole(addr, 1) == 0; }
