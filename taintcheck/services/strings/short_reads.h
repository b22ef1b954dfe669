/* Searches and compares narrow operands within one vector, and with no call. These give up on all
   that is unusual: a longer operand, the end of a page, a character that may be illegal or is not
   set. The service then starts again in its general way.

   All checks are branches, which the processor predicts, so the result does not wait for them. */
#pragma once

#include "services/strings/operand.h"

static inline Bool may_load_vector(Pointer start) {
   return start.addr % PAGE <= PAGE - VECTOR && is_plainly_legal(start, 1);
}

/* The offset of the first stop, where the last of `limit` characters is one too. VECTOR if there is
   none. */
static inline UInt first_stop(UInt stops, SizeT limit) {
   return __builtin_ctz(stops | 1U << smaller(limit - 1, VECTOR));
}

/* Whether any of the states up to and including that at `last` is not BYTE_IS_SET. */
static inline Bool has_unset_up_to(Vector states, UInt last) {
   return (UInt)__builtin_ctz(~nul_bits(states, NARROW)) <= last;
}

/* Finds the offset of the first match, or else that of the last of `limit` characters. The pattern
   has no set. False if it gives up. */
SPECIALISED Bool scan_short(Pointer start, SizeT limit, Pattern pattern, UInt *last) {
   if (UNLIKELY(!limit || !may_load_vector(start)))
      return False;
   Vector characters = load_vector(start.addr);
   *last = first_stop(equal_bits(characters, repeated(pattern.character, NARROW), NARROW) |
                         (pattern.or_nul ? nul_bits(characters, NARROW) : 0),
                      limit);
   return *last < VECTOR && is_plainly_legal(start, *last + 1) &&
          !(checks_values() && has_unset_up_to(states_at(start.addr), *last));
}

/* Finds the offset of the last characters that a comparison looks at. With `strings`, a NUL ends
   it. False if it gives up. */
SPECIALISED Bool compare_short(Pointer a, Pointer b, SizeT limit, Bool strings, UInt *last) {
   if (UNLIKELY(!limit || !may_load_vector(a) || !may_load_vector(b)))
      return False;
   Vector left = load_vector(a.addr);
   *last = first_stop(~equal_bits(left, load_vector(b.addr), NARROW) |
                         (strings ? nul_bits(left, NARROW) : 0),
                      limit);
   return *last < VECTOR && is_plainly_legal(a, *last + 1) && is_plainly_legal(b, *last + 1) &&
          !(checks_values() && has_unset_up_to(states_at(a.addr) | states_at(b.addr), *last));
}
