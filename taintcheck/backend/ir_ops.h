/* Chooses the operations for VEX's operators. */
#pragma once

#include "backend/operation.h"

#include "libvex_ir.h"

/* The value of a temporary. `high` is for the types that take two registers. */
typedef struct {
   Value low, high;
} Pair;

/* Each gives a `low` of NO_VALUE for an operator that it does not have. */
Pair select_integer_op(IROp op, const Pair *operands);
Pair select_vector_op(IROp op, const Pair *operands, UInt count);
