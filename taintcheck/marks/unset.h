/* The marks that lie in the shadow of memory which nothing has written yet. Any store replaces one
   and copies carry it, so an access through it follows a pointer that was never set.

   Each uses a reserved entry of the table, which lets no access pass. In place of a generation it
   holds its origin: a block's allocation stack, or a local's cell. */
#pragma once

#include "marks/shadow.h"
#include "marks/table.h"

#include <emmintrin.h>

/* Scrambled, so that a word which is partly overwritten seldom has a valid origin. */
static inline Mark unset_mark(UInt entry, UInt origin) {
   return (Mark)((origin + 1) * 0x2C1B3C6DU) << 32 | entry * sizeof(Extent);
}

static inline UInt origin_of_unset(Mark mark) { return (UInt)(mark >> 32) * 0x64EA2D65U - 1; }

static inline Bool has_unset_entry(Mark mark) {
   return (UInt)mark == UNSET_IN_BLOCK * sizeof(Extent) ||
          (UInt)mark == UNSET_IN_LOCAL * sizeof(Extent);
}

/* For a range that is aligned to 16, and may be overrun up to the next multiple. */
static inline void shadow_fill(Range range, Mark mark) {
   for (Addr addr = range.start; addr < range.start + range.size; addr += 16)
      _mm_store_si128(shadow_of(addr), _mm_set1_epi64x((Long)mark));
}
