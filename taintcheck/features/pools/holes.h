/* The map of holes: bytes that the program has declared inaccessible, whatever pointer is used.

   Each 64 KB of addresses has a leaf, with one byte for each address that is 1 in a hole. Stretches
   that are all hole, or have none, share a leaf, so a huge reservation costs little. */
#pragma once

#include "base/loose_word.h"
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

static inline UChar *leaf_of(Addr addr) {
   return (UChar *)((Addr)clear_leaf + leaf_offsets[addr >> LEAF_BITS]);
}

/* What a leaf has for a watched byte. */
#define WATCHED 0xFF

/* The lowest bit of each of a word's first `count` bytes. `count` is at least 1. */
static inline ULong low_bits_of_bytes(SizeT count) {
   return 0x0101010101010101ULL >> (count < sizeof(ULong) ? 64 - 8 * count : 0);
}

/* For a word of a leaf: the lowest bit of each byte says whether it is a hole. */
static inline ULong holes_among(ULong states) { return states & ~(states >> 7); }

/* For 1 to LEAF_MARGIN bytes below HEAP_END. It also says True if they run into another leaf. */
static inline Bool may_have_hole(Addr start, SizeT size) {
   const UChar *bytes = leaf_of(start) + start % LEAF_SIZE;
   for (SizeT offset = 0; offset < size; offset += sizeof(ULong))
      if (holes_among(*(const LooseWord *)(bytes + offset)) & low_bits_of_bytes(size - offset))
         return True;
   return False;
}

/* Call before any other function here. */
void holes_init(void);

void holes_set(Range range, Bool is_hole);
/* An access to a watched byte takes the slow path, although it is not a hole. Holes stay as they
   are, and holes_set ends the watch. */
void holes_watch(Range range);
void holes_unwatch(Range range);
/* How many of the bytes come before the first hole. */
SizeT bytes_before_hole(Addr start, SizeT size);

/* Whether the leaf of `addr`, which is below HEAP_END, may have a hole. */
static inline Bool is_near_hole(Addr addr) { return leaf_offsets[addr >> LEAF_BITS] != 0; }

static inline Bool is_hole(Addr addr) { return bytes_before_hole(addr, 1) == 0; }
