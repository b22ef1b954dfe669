/* Tries the flags with several values in place of the unset bits. A flag counts as unset only if
   two of them give different answers, taking the operands to be independent. The values are those
   at which flags change: the extremes, with and without a sign, and those that make the operands
   meet.
 */
#include "amd64/unset_flags.h"

#include "amd64/opcodes.h"
#include "core/flag_recipes.h"

#include "pub_tool_libcbase.h"

/* The first few are the extremes. */
enum { FILLINGS = 12, EXTREMES = 4 };

/* Returns how many values the operand is to be tried with. */
static UInt list_values(ULong known, ULong unset, ULong other, ULong values[FILLINGS]) {
   ULong highest = unset ? 1ULL << (63 - __builtin_clzl(unset)) : 0, lowest = unset & -unset;
   const ULong fillings[FILLINGS] = {0,      ~0ULL,   highest,   ~highest,
                                     other,  -other,  ~other,    other - 1,
                                     lowest, ~lowest, other + 1, 0x9E3779B97F4A7C15};
   UInt count = unset ? FILLINGS : 1;
   for (UInt index = 0; index < count; index++)
      values[index] = known | (fillings[index] & unset);
   return count;
}

static ULong answer_to(ULong asked, ULong left, ULong right, ULong old_flags) {
   ULong recipe = (UChar)(asked >> RECIPE_SHIFT), question = (UChar)asked;
   if (question == ASK_ALL_FLAGS)
      return amd64g_calculate_rflags_all(recipe, left, right, old_flags);
   return amd64g_calculate_condition(question == ASK_CARRY ? IF_BELOW : question, recipe, left,
                                     right, old_flags);
}

/* Parity has no extremes, so each unset bit of the low bytes is tried alone. */
static ULong parity_changes(ULong asked, ULong left, ULong right, ULong old_flags, ULong left_unset,
                            ULong right_unset) {
   ULong first = answer_to(asked, left, right, old_flags), changes = 0;
   for (ULong bit = 1; bit <= 0x80; bit <<= 1)
      changes |= (first ^ answer_to(asked, left ^ (bit & left_unset), right, old_flags)) |
                 (first ^ answer_to(asked, left, right ^ (bit & right_unset), old_flags));
   return changes;
}

ULong unset_in_flags(ULong asked, ULong left, ULong right, ULong old_flags, ULong left_unset,
                     ULong right_unset) {
   ULong old_unset = asked >> OLD_UNSET_SHIFT;
   if (!(left_unset | right_unset | old_unset))
      return 0;
   ULong lefts[FILLINGS], rights[FILLINGS], olds[FILLINGS], unset = 0;
   ULong real = answer_to(asked, left, right, old_flags);
   left &= ~left_unset;
   right &= ~right_unset;
   UInt left_count = list_values(left, left_unset, right, lefts);
   UInt right_count = list_values(right, right_unset, left, rights);
   UInt old_count = VG_MIN(list_values(old_flags & ~old_unset, old_unset, 0, olds), EXTREMES);
   Bool is_one_bit = (UChar)asked != ASK_ALL_FLAGS;
   for (UInt index = 0; index < left_count * right_count * old_count && !(unset && is_one_bit);
        index++)
      unset |= real ^ answer_to(asked, lefts[index % left_count],
                                rights[index / left_count % right_count],
                                olds[index / left_count / right_count]);
   if (!is_one_bit || (!unset && ((UChar)asked & ~1) == IF_EVEN))
      unset |= parity_changes(asked, left, right, old_flags, left_unset, right_unset);
   return unset;
}
