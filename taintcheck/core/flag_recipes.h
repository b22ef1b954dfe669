/* VEX keeps a recipe for the condition flags: CC_OP names the last instruction that set them, and
   CC_DEP1, CC_DEP2 and CC_NDEP hold its operands. The numbers are private, and have never changed.
 */
#pragma once

#include "core/private.h"

/* 1 if the condition, numbered as the processor does, holds for the flags of the recipe. */
CORE_FUNCTION(ULong, amd64g_calculate_condition,
              (ULong condition, ULong recipe, ULong left, ULong right, ULong extra));

CORE_FUNCTION(ULong, amd64g_calculate_rflags_all,
              (ULong recipe, ULong left, ULong right, ULong extra));

/* Each but the first is followed by its forms for two, four and eight bytes. */
enum {
   RECIPE_COPY = 0,
   RECIPE_ADD = 1,
   RECIPE_SUB = 5,
   RECIPE_ADD_WITH_CARRY = 9,
   RECIPE_LOGIC = 17,
   RECIPE_INCREMENT = 21,
};

/* How many of the three operands the recipe uses. */
static inline unsigned operands_of_recipe(unsigned long recipe) {
   if (recipe == RECIPE_COPY || (recipe >= RECIPE_LOGIC && recipe < RECIPE_INCREMENT))
      return 1;
   return recipe < RECIPE_ADD_WITH_CARRY ? 2 : 3;
}
