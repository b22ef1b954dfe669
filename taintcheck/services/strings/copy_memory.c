/* memcpy, memset and the other functions on raw memory. A copy copies the marks too, and a fill
   clears them. */
#include "amd64/unset_registers.h"
#include "marks/shadow.h"
#include "services/strings/functions.h"
#include "services/strings/short_writes.h"

/* `name` is for the report of an overlap, or NULL if the ranges may overlap. A copy onto itself is
   never reported, since compilers turn `*p = *q` into a memcpy. */
SPECIALISED void copy(Pointer to, Pointer from, SizeT size, UInt unit, const HChar *name) {
   Bool legal = check_whole(from, size, unit, ACCESS_READ);
   legal &= prepare_write(to, size, unit);
   if (name && UNLIKELY(ranges_overlap(to.addr, size, from.addr, size)) && legal &&
       to.addr != from.addr)
      overlap_found(name, to.addr, from.addr, size / unit);
   try_range(from.addr, size, ACCESS_READ);
   move_bytes(to.addr, from.addr, size);
   shadow_copy(to.addr, from.addr, size);
}

SPECIALISED void fill(Pointer to, UInt character, SizeT size, UInt unit) {
   prepare_write(to, size, unit);
   fill_bytes(to.addr, repeated(character, unit), size);
   shadow_clear(to.addr, size);
}

SPECIALISED void copy_and_return(Registers *call, UInt unit, Result result, const HChar *name) {
   Pointer to = argument(call, 0);
   SizeT size = size_argument(call, 2, unit);
   copy(to, argument(call, 1), size, unit, name);
   return_pointer(call, result == END ? at_offset(to, size) : to);
}

SPECIALISED void fill_and_return(Registers *call, UInt unit) {
   Pointer to = argument(call, 0);
   SizeT size = size_argument(call, 2, unit);
   UInt unset = unit == WIDE ? (UInt)call->unset.guest_RSI : (UChar)call->unset.guest_RSI;
   fill(to, character_argument(call, 1, unit), size, unit);
   if (UNLIKELY(unset))
      fill_with_unset(to.addr, size, unit, unset, register_origins[REGISTER(RSI) / 8]);
   return_pointer(call, to);
}

GENERAL void any_memcpy(Registers *call) { copy_and_return(call, NARROW, START, "memcpy"); }
GENERAL void any_memmove(Registers *call) { copy_and_return(call, NARROW, START, NULL); }
GENERAL void any_mempcpy(Registers *call) { copy_and_return(call, NARROW, END, "mempcpy"); }
GENERAL void any_memset(Registers *call) { fill_and_return(call, NARROW); }

SPECIALISED void short_copy_or(Service general, Registers *call, Result result, Bool may_overlap) {
   Pointer to = argument(call, 0), from = argument(call, 1);
   SizeT size = word_argument(call, 2);
   if (LIKELY((may_overlap || !ranges_overlap(to.addr, size, from.addr, size)) &&
              copy_short(to, from, size)))
      return_pointer(call, result == END ? at_offset(to, size) : to);
   else
      general(call);
}

void serve_memset(Registers *call) {
   Pointer to = argument(call, 0);
   if (LIKELY(!(UChar)call->unset.guest_RSI &&
              fill_short(to, word_argument(call, 1), word_argument(call, 2))))
      return_pointer(call, to);
   else
      any_memset(call);
}

void serve_memcpy(Registers *call) { short_copy_or(any_memcpy, call, START, False); }
void serve_memmove(Registers *call) { short_copy_or(any_memmove, call, START, True); }
void serve_mempcpy(Registers *call) { short_copy_or(any_mempcpy, call, END, False); }
void serve_wmemmove(Registers *call) { copy_and_return(call, WIDE, START, NULL); }
void serve_wmempcpy(Registers *call) { copy_and_return(call, WIDE, END, "wmempcpy"); }
void serve_wmemcpy(Registers *call) { copy_and_return(call, WIDE, START, "wmemcpy"); }
void serve_wmemset(Registers *call) { fill_and_return(call, WIDE); }

void serve_bcopy(Registers *call) {
   copy(argument(call, 1), argument(call, 0), size_argument(call, 2, NARROW), NARROW, NULL);
}

void serve_bzero(Registers *call) {
   fill(argument(call, 0), 0, size_argument(call, 1, NARROW), NARROW);
}

void serve_memccpy(Registers *call) {
   Pointer to = argument(call, 0), from = argument(call, 1);
   Pattern last = {.unit = NARROW, .character = character_argument(call, 2, NARROW)};
   SizeT limit = size_argument(call, 3, NARROW);
   SizeT found = scan(from, limit, last);
   SizeT size = smaller(found + 1, limit);
   prepare_write(to, size, NARROW);
   move_bytes(to.addr, from.addr, size);
   shadow_copy(to.addr, from.addr, size);
   if (found < limit)
      return_pointer(call, at_offset(to, size));
   else
      return_null(call);
}

void serve___memcpy_chk(Registers *call) { if_count_fits(call, NARROW, serve_memcpy); }
void serve___memmove_chk(Registers *call) { if_count_fits(call, NARROW, serve_memmove); }
void serve___mempcpy_chk(Registers *call) { if_count_fits(call, NARROW, serve_mempcpy); }
void serve___memset_chk(Registers *call) { if_count_fits(call, NARROW, serve_memset); }
void serve___wmemcpy_chk(Registers *call) { if_count_fits(call, WIDE, serve_wmemcpy); }
void serve___wmemmove_chk(Registers *call) { if_count_fits(call, WIDE, serve_wmemmove); }
void serve___wmempcpy_chk(Registers *call) { if_count_fits(call, WIDE, serve_wmempcpy); }
void serve___wmemset_chk(Registers *call) { if_count_fits(call, WIDE, serve_wmemset); }
