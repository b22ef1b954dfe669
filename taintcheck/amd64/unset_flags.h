/* Which condition flags depend on unset bits. */
#pragma once

#include "pub_tool_basics.h"

/* What is asked, besides a Condition. */
enum { ASK_ALL_FLAGS = 16, ASK_CARRY, QUESTION_BITS = 8 };

/* Takes VEX's recipe for the flags (see core/flag_recipes.h) shifted left by QUESTION_BITS, plus
   the question. Returns the bits of the answer that are not set. */
ULong unset_in_flags(ULong recipe_and_question, ULong left, ULong right, ULong extra,
                     ULong left_unset, ULong right_unset);
