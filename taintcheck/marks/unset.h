/* The marks that fill the shadow of uninitialised memory. Any store replaces one and copies carry
   it, so an access with such a mark follows a pointer that was never set.

   Each names a reserved entry of the mark table, which lets no access pass. In place of a
   generation it holds its origin: the call stack that allocated the block, or the local's cell. */
#pragma once

#include "marks/shadow.h"
#include "marks/table.h"

#include <emmintrin.h>

/* The origin is scrambled, so that a partly overwritten word seldom yields a valid one. */
static inline Mark unset_mark(UInt entry, UInt origin) {
   return (Mark)((origin + 1) * 0x2C1B3C6DU) << 32 | entry * sizeof(Extent);
}

static inline UInt origin_of_unset(Mark mark) { return (UInt)(mark >> 32) * 0x64EA2D65U - 1; }

static inline Bool has_unset_entry(Mark mark) {
   return (UInt)mark == UNSET_IN_BLOCK * sizeof(Extent) ||
          (UInt)mark == UNSET_IN_LOCAL * sizeof(Extent);
}

/* The range must start at a multiple of 16. This may write past its end, up to the next
   multiple. */
static inline void shadow_fill(Range range, Mark mark) {
   for (Addr addr = range.start; addr < range.start + range.size; addr += 16)
      _mm_store_si128(shadow_of(addr), _mm_set1_epi64x((Long)mark));
}
