/* A character with unset bits decides nothing if its set bits already differ from what it is
   compared with. */
#include "services/strings/unset_characters.h"

#include "check/origins.h"
#include "check/unset_memory.h"
#include "check/unset_values.h"

static UInt unset_bits_of_character(Addr addr, UInt unit) {
   UInt bits = 0;
   for (UInt index = 0; index < unit; index++)
      bits |= (UInt)unset_bits_at(addr + index) << 8 * index;
   return bits;
}

/* The offset of the first character from `at` on that has unset bits; `size` or more if none has.
 */
static SizeT next_unset(Addr start, SizeT at, SizeT size, UInt unit, Origin *origin) {
   SizeT found = at < size ? at + count_set_with_origin(start + at, size - at, origin) : size;
   return found < size ? found / unit * unit : size;
}

static Bool may_equal(UInt character, UInt unset, UInt other) {
   return !((character ^ other) & ~unset);
}

static Bool may_or_may_not_match(UInt character, UInt unset, Pattern pattern) {
   if (!pattern.set)
      return may_equal(character, unset, pattern.character) ||
             (pattern.or_nul && may_equal(character, unset, 0));
   for (UInt other = 0; other <= 0xFF; other++)
      if (may_equal(character, unset, other) && pattern.set[other] != pattern.set[character])
         return True;
   return False;
}

void report_unset_in_scan(Addr start, SizeT size, Pattern pattern) {
   UInt unit = pattern.unit;
   Origin origin = 0;
   for (SizeT at = 0; (at = next_unset(start, at, size, unit, &origin)) < size; at += unit) {
      if (may_or_may_not_match(character_at(start + at, unit),
                               unset_bits_of_character(start + at, unit), pattern)) {
         decide_on_unset(origin);
         return;
      }
   }
}

Bool report_any_unset(Addr start, SizeT size) {
   Origin origin = 0;
   Bool has_unset = count_set_with_origin(start, size, &origin) < size;
   if (has_unset)
      decide_on_unset(origin);
   return has_unset;
}

void report_unset_in_comparison(Addr one, Addr other, SizeT size, UInt unit) {
   Origin origin = 0, other_origin = 0;
   SizeT at = next_unset(one, 0, size, unit, &origin);
   SizeT other_at = next_unset(other, 0, size, unit, &other_origin);
   if (other_at < at) {
      at = other_at;
      origin = other_origin;
   }
   if (at == size)
      return;
   /* If the set bits of that pair differ, it is the last that the function has compared. */
   UInt unset = unset_bits_of_character(one + at, unit) | unset_bits_of_character(other + at, unit);
   if (may_equal(character_at(one + at, unit), unset, character_at(other + at, unit)))
      decide_on_unset(origin);
}

void fill_with_unset(Addr start, SizeT size, UInt unit, UInt unset, Origin origin) {
   for (SizeT at = 0; at < size; at++)
      put_unset_bits(start + at, unset >> 8 * (at % unit), origin);
}
