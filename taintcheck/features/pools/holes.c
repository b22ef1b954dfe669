/* Keeps the map of the bytes that the program has declared inaccessible. A shared leaf is copied
   before a part of it is changed. */
#include "features/pools/holes.h"

#include "marks/address_space.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

#include <emmintrin.h>

UChar clear_leaf[LEAF_SIZE + LEAF_MARGIN];
Long *leaf_offsets;

static UChar full_leaf[LEAF_SIZE + LEAF_MARGIN];

void holes_init(void) {
   leaf_offsets = reserve_table((HEAP_END >> LEAF_BITS) * sizeof *leaf_offsets);
   VG_(memset)(clear_leaf + LEAF_SIZE, True, LEAF_MARGIN);
   VG_(memset)(full_leaf, True, sizeof full_leaf);
}

static UChar *leaf_of(Addr addr) {
   return (UChar *)((Addr)clear_leaf + leaf_offsets[addr >> LEAF_BITS]);
}

static void set_leaf(Addr addr, const UChar *leaf) {
   leaf_offsets[addr >> LEAF_BITS] = (Long)((Addr)leaf - (Addr)clear_leaf);
}

static SizeT within_leaf(Addr addr, Addr end) {
   return VG_MIN(end - addr, LEAF_SIZE - addr % LEAF_SIZE);
}

static Addr end_below_tool(Addr start, SizeT size) {
   return start < HEAP_END ? start + VG_MIN(size, HEAP_END - start) : start;
}

static UChar *copy_leaf(Addr addr) {
   UChar *leaf = VG_(malloc)("taintcheck.holes", sizeof full_leaf);
   VG_(memcpy)(leaf, leaf_of(addr), sizeof full_leaf);
   set_leaf(addr, leaf);
   return leaf;
}

static void set_in_leaf(Addr addr, SizeT size, Bool is_hole) {
   UChar *leaf = leaf_of(addr);
   const UChar *uniform = is_hole ? full_leaf : clear_leaf;
   Bool is_shared = leaf == full_leaf || leaf == clear_leaf;
   if (leaf == uniform)
      return;
   if (size == LEAF_SIZE) {
      if (!is_shared)
         VG_(free)(leaf);
      set_leaf(addr, uniform);
      return;
   }
   if (is_shared)
      leaf = copy_leaf(addr);
   VG_(memset)(leaf + addr % LEAF_SIZE, is_hole, size);
}

void holes_set(Range range, Bool is_hole) {
   Addr end = end_below_tool(range.start, range.size);
   for (Addr addr = range.start; addr < end; addr += within_leaf(addr, end))
      set_in_leaf(addr, within_leaf(addr, end), is_hole);
}

/* A watched byte is negative in the leaf. The last vector may go past `size`, where it changes
   nothing; the leaf's margin makes that safe. */
static void watch_bytes(UChar *bytes, SizeT size, Bool is_watched) {
   const __m128i lanes = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
   for (SizeT offset = 0; offset < size; offset += sizeof lanes) {
      __m128i *place = (__m128i *)(bytes + offset);
      __m128i old = _mm_loadu_si128(place);
      __m128i wanted = _mm_cmplt_epi8(lanes, _mm_set1_epi8((HChar)VG_MIN(size - offset, 16)));
      __m128i open = _mm_and_si128(wanted, _mm_cmplt_epi8(old, _mm_set1_epi8(True)));
      _mm_storeu_si128(place, is_watched ? _mm_or_si128(open, old) : _mm_andnot_si128(open, old));
   }
}

void holes_watch(Range range, Bool is_watched) {
   Addr end = end_below_tool(range.start, range.size);
   for (Addr addr = range.start; addr < end; addr += within_leaf(addr, end)) {
      UChar *leaf = leaf_of(addr);
      if (leaf == clear_leaf && is_watched)
         leaf = copy_leaf(addr);
      if (leaf != clear_leaf && leaf != full_leaf)
         watch_bytes(leaf + addr % LEAF_SIZE, within_leaf(addr, end), is_watched);
   }
}

/* The offset of the first hole, or at least `size` if there is none. The leaf's margin makes it
   safe to read past that. */
static SizeT first_hole(const UChar *bytes, SizeT size) {
   for (SizeT offset = 0; offset < size; offset += sizeof(__m128i)) {
      __m128i found = _mm_loadu_si128((const __m128i *)(bytes + offset));
      UInt holes = _mm_movemask_epi8(_mm_cmpgt_epi8(found, _mm_setzero_si128()));
      if (holes)
         return offset + __builtin_ctz(holes);
   }
   return size;
}

SizeT bytes_before_hole(Addr start, SizeT size) {
   Addr end = end_below_tool(start, size);
   for (Addr addr = start; addr < end; addr += within_leaf(addr, end)) {
      const UChar *leaf = leaf_of(addr);
      SizeT part = within_leaf(addr, end);
      SizeT offset = leaf == clear_leaf ? part : first_hole(leaf + addr % LEAF_SIZE, part);
      if (offset < part)
         return addr + offset - start;
   }
   return size;
}
