/* Constant folding. The rules that propagate marks rely on it: `p & ~15` must have a constant mask,
   and `p ^ p` must be 0. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

/* The operands are atoms. Each returns an atom of type `type`, or NULL if the operation cannot be
   folded. */
IRExpr *folded_unary(IROp op, IRType type, IRExpr *operand);
IRExpr *folded_binary(IROp op, IRType type, IRExpr *left, IRExpr *right);

/* The constant has an integer type. */
ULong number_in(const IRExpr *constant);
