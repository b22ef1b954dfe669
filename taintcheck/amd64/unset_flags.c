/* Tries the flags with several values in place of the unset bits. A flag counts as unset only if
   two of them give different answers, so this never raises a false alarm. The values are those at
   which flags change: the extremes, with and without a sign, and those that make the operands meet.
 */
#include "amd64/unset_flags.h"

#include "amd64/opcodes.h"
#include "core/flag_recipes.h"

enum { FILLINGS = 12 };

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

static ULong answer_to(ULong recipe_and_question, ULong left, ULong right, ULong extra) {
   ULong recipe = recipe_and_question >> QUESTION_BITS, question = (UChar)recipe_and_question;
   if (question == ASK_ALL_FLAGS)
      return amd64g_calculate_rflags_all(recipe, left, right, extra);
   return amd64g_calculate_condition(question == ASK_CARRY ? IF_BELOW : question, recipe, left,
                                     right, extra);
}

ULong unset_in_flags(ULong recipe_and_question, ULong left, ULong right, ULong extra,
                     ULong left_unset, ULong right_unset) {
   if (!(left_unset | right_unset))
      return 0;
   ULong lefts[FILLINGS], rights[FILLINGS], unset = 0;
   ULong real = answer_to(recipe_and_question, left, right, extra);
   left &= ~left_unset;
   right &= ~right_unset;
   UInt left_count = list_values(left, left_unset, right, lefts);
   UInt right_count = list_values(right, right_unset, left, rights);
   Bool is_one_bit = (UChar)recipe_and_question != ASK_ALL_FLAGS;
   for (UInt one = 0; one < left_count; one++)
      for (UInt other = 0; other < right_count && !(unset && is_one_bit); other++)
         unset |= real ^ answer_to(recipe_and_question, lefts[one], rights[other], extra);
   return unset;
}
