/* Makes truth values, which are exactly 0 or 1, and turns them into the guards of operations. */
#pragma once

#include "backend/operation.h"

/* Whether `left - right` would set the processor's flags so that the condition holds. */
Value make_comparison(Condition condition, Value left, Value right, UInt size);
Value make_negation(Value truth);
Value lowest_bit_of(Value value);
Value make_choice(Value truth, Value if_true, Value if_false);

/* The operation repeats the comparison, so the truth value itself is seldom needed. */
void set_guard(Operation *operation, Value truth);
