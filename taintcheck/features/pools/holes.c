/* Keeps the map of the bytes that the program has declared inaccessible. A shared leaf is copied
   before a part of it is changed. */
#include "features/pools/holes.h"

#include "base/loose_word.h"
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

static void set_leaf(Addr addr, const UChar *leaf) {
   leaf_offsets[addr >> LEAF_BITS] = (Long)((Addr)leaf - (Addr)clear_leaf);
}

static SizeT within_leaf(Addr addr, Addr end) {
   return VG_MIN(end - addr, LEAF_SIZE - addr % LEAF_SIZE);
}

static Addr end_below_tool(Addr start, SizeT size) {
   return start < HEAP_END ? start + VG_MIN(size, HEAP_END - start) : start;
}

static __attribute__((noinline)) UChar *copy_leaf(Addr addr) {
   UChar *leaf = VG_(malloc)("taintcheck.holes", sizeof full_leaf);
   VG_(memcpy)(leaf, leaf_of(addr), sizeof full_leaf);
   set_leaf(addr, leaf);
   return leaf;
}

static inline void fill_bytes(UChar *bytes, SizeT size, Bool is_hole) {
   __m128i states = _mm_set1_epi8((HChar)is_hole);
   if (size < sizeof states) {
      VG_(memset)(bytes, is_hole, size);
      return;
   }
   for (SizeT offset = 0; offset < size - sizeof states; offset += sizeof states)
      _mm_storeu_si128((__m128i *)(bytes + offset), states);
   _mm_storeu_si128((__m128i *)(bytes + size - sizeof states), states);
}

static inline void set_in_leaf(Addr addr, SizeT size, Bool is_hole) {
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
   fill_bytes(leaf + addr % LEAF_SIZE, size, is_hole);
}

void holes_set(Range range, Bool is_hole) {
   Addr end = end_below_tool(range.start, range.size);
   for (Addr addr = range.start; addr < end; addr += within_leaf(addr, end))
      set_in_leaf(addr, within_leaf(addr, end), is_hole);
}

static inline void watch_in_word(UChar *bytes, SizeT count, Bool is_watched) {
   LooseWord *word = (LooseWord *)bytes;
   ULong open = (~holes_among(*word) & low_bits_of_bytes(count)) * WATCHED;
   *word = is_watched ? *word | open : *word & ~open;
}

/* The last word may go past `size`, where it changes nothing; the leaf's margin makes that safe. A
   watch ends a word at a time, so a vector would then have to wait for the store before it. */
static inline void watch_bytes(UChar *bytes, SizeT size, Bool is_watched) {
   for (; is_watched && size >= sizeof(__m128i);
        bytes += sizeof(__m128i), size -= sizeof(__m128i)) {
      __m128i states = _mm_loadu_si128((const __m128i *)bytes);
      _mm_storeu_si128((__m128i *)bytes, states | _mm_cmpeq_epi8(states, _mm_setzero_si128()));
   }
   for (; size >= sizeof(ULong); bytes += sizeof(ULong), size -= sizeof(ULong))
      watch_in_word(bytes, sizeof(ULong), is_watched);
   if (size)
      watch_in_word(bytes, size, is_watched);
}

static __attribute__((noinline)) void watch_in_any_leaves(Range range, Bool is_watched) {
   Addr end = end_below_tool(range.start, range.size);
   for (Addr addr = range.start; addr < end; addr += within_leaf(addr, end)) {
      UChar *leaf = leaf_of(addr);
      if (leaf == clear_leaf && is_watched)
         leaf = copy_leaf(addr);
      if (leaf != clear_leaf && leaf != full_leaf)
         watch_bytes(leaf + addr % LEAF_SIZE, within_leaf(addr, end), is_watched);
   }
}

static inline void set_watch(Range range, Bool is_watched) {
   Bool is_in_one_leaf =
      range.start < HEAP_END && range.size <= LEAF_SIZE - range.start % LEAF_SIZE;
   UChar *leaf = is_in_one_leaf ? leaf_of(range.start) : clear_leaf;
   if (UNLIKELY(leaf == clear_leaf || leaf == full_leaf))
      watch_in_any_leaves(range, is_watched);
   else
      watch_bytes(leaf + range.start % LEAF_SIZE, range.size, is_watched);
}

void holes_watch(Range range) { set_watch(range, True); }
void holes_unwatch(Range range) { set_watch(range, False); }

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
