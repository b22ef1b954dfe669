/* Moves unset bits between the validity shadow and a careful block. */
#include "check/unset_memory.h"

#include "base/pieces.h"
#include "check/origins.h"
#include "check/scanning.h"
#include "marks/shadow.h"

PassedUnset passed_unset;

SizeT count_set_with_origin(Addr start, SizeT size, Origin *origin) {
   SizeT set = count_set_bytes(start, size);
   while (set < size && (*origin = origin_at(start + set)) == LEFTOVER_ORIGIN) {
      make_set(start + set, 1);
      set += count_set_bytes(start + set, size - set);
   }
   return set;
}

UChar unset_bits_that_count(Addr addr) {
   Origin origin = 0;
   return count_set_with_origin(addr, 1, &origin) ? 0 : unset_bits_at(addr);
}

/* Whether any byte of a load counts as unset. If so, it sets `*origin` for the first. */
static inline Bool loads_unset(Addr addr, SizeT size, Origin *origin) {
   UInt unset = unset_among(load_piece((Addr)validity_of(addr), size));
   if (LIKELY(unset) && (*origin = origin_at(addr + __builtin_ctz(unset))) != LEFTOVER_ORIGIN)
      return True;
   return count_set_with_origin(addr, size, origin) < size;
}

void load_unset_bits(Addr addr, Mark mark, SizeT size) {
   Origin origin = 0;
   Bool is_set = addr >= HEAP_END || !loads_unset(addr, size, &origin) ||
                 (mark != OWN_FRAME && is_load_of_scan((Pointer){addr, mark}, size, origin));
   passed_unset.origin = origin;
   if (is_set)
      __builtin_memset(passed_unset.bits, 0, sizeof passed_unset.bits);
   else
      get_unset_bits(addr, size, passed_unset.bits);
}

/* Another process may write shared memory, so nothing stays unset there. */
static void after_store(Addr addr, SizeT size) {
   if (UNLIKELY(after_shadow_copy))
      after_shadow_copy(addr, size);
}

void store_unset_bits(Addr addr, UWord origin, SizeT size) {
   set_unset_bits(addr, size, passed_unset.bits, origin);
   after_store(addr, size);
}

void find_unset_bits(Addr addr, SizeT size) {
   Origin origin = 0;
   *(ULong *)passed_unset.bits = count_set_with_origin(addr, size, &origin) < size;
   passed_unset.origin = origin;
}

void store_all_unset(Addr addr, UWord origin, SizeT size) {
   make_unset(addr, size, origin);
   after_store(addr, size);
}
