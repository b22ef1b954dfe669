/* Which condition flags depend on unset bits. */
#pragma once

#include "pub_tool_basics.h"

/* What is asked, besides a Condition. */
enum { ASK_ALL_FLAGS = 16, ASK_CARRY };

/* A helper can have only six arguments, so three things share the first. It has the question in its
   low byte, and at these bits VEX's recipe for the flags and the unset bits of `old_flags`. */
enum { RECIPE_SHIFT = 8, OLD_UNSET_SHIFT = 16 };

/* Returns the bits of the answer that are not set. See core/flag_recipes.h for the operands. */
ULong unset_in_flags(ULong asked, ULong left, ULong right, ULong old_flags, ULong left_unset,
                     ULong right_unset);
