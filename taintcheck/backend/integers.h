/* Makes integer values. Each function folds its operands into fewer instructions where it can.

   A value of fewer than eight bytes may have anything above them, so narrowing one is free. */
#pragma once

#include "backend/operation.h"

void begin_integers(void);

Value make_constant(Long number);
Value make_sum(Value left, Value right, UInt size);
/* `group` is GROUP_AND, GROUP_OR, GROUP_XOR or GROUP_SUB. */
Value make_arithmetic(UInt group, Value left, Value right, UInt size);
Value make_product(Value left, Value right, UInt size);
/* `group` is GROUP_SHIFT_LEFT, GROUP_SHIFT_RIGHT or GROUP_SHIFT_SIGNED. */
Value make_shift(UInt group, Value value, Value amount, UInt size);

/* From `size` bytes to eight. */
Value zero_extended(Value value, UInt size);
Value sign_extended(Value value, UInt size);

/* The bytes of `word` from `offset` on; and `word` with `size` bytes of `part` in that place. */
Value part_of(Value word, UInt offset);
Value with_part(Value word, Value part, UInt offset, UInt size);

/* A value with the same low `size` bytes, and fewer instructions behind it. */
Value without_extension(Value value, UInt size);

/* Gives the operation `address` as its base, index and displacement. */
void set_address(Operation *operation, Value address);

/* `value` is `root + offset`. */
typedef struct {
   Value root;
   Int offset;
} RootedValue;
RootedValue root_of(Value value);
