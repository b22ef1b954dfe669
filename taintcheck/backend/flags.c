/* Replaces VEX's helper that tests a condition flag with a faster one. VEX works out all six flags
   to test one. Nearly always a comparison has set them, and then its operands give the answer. */
#include "backend/flags.h"

#include "amd64/assembler.h"
#include "core/flag_recipes.h"

static ULong condition_holds(ULong condition, ULong recipe, ULong left, ULong right, ULong extra) {
   ULong family = recipe - (recipe - 1) % 4;
   if ((family != RECIPE_SUB && family != RECIPE_LOGIC) || condition / 2 == IF_EVEN / 2)
      return amd64g_calculate_condition(condition, recipe, left, right, extra);
   UInt unused_bits = 64 - (8 << (recipe - family));
   left <<= unused_bits;
   right = family == RECIPE_SUB ? right << unused_bits : 0;
   Bool is_negative = (Long)(left - right) < 0, is_less = (Long)left < (Long)right;
   UInt holding = (is_negative != is_less) << IF_OVERFLOW | (left < right) << IF_BELOW |
                  (left == right) << IF_EQUAL | (left <= right) << IF_NOT_ABOVE |
                  is_negative << IF_NEGATIVE | is_less << IF_LESS |
                  ((Long)left <= (Long)right) << IF_NOT_GREATER;
   return (holding >> (condition & ~1U) ^ condition) & 1;
}

const void *function_for(const IRCallee *helper) {
   return helper->addr == amd64g_calculate_condition ? (void *)condition_holds : helper->addr;
}
