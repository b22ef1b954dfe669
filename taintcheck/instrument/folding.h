/* Even unoptimised, Clang may fold the constant of `array[index - 1]` into the array's address. It
   does so with a 64-bit index, in the blocks that its fast instruction selector gives up on. The
   result can be the very code of an overrun of the neighbour, so these functions look for signs. */
#pragma once

#include "instrument/sums.h"

/* Whether the decoded instructions include one that only the slow selector emits. */
Bool shows_slow_selector(IRStmt *const *statements, Int count);

/* What a register that is given `value` would be as an index. */
IndexKind index_kind_of(const Run *run, IRExpr *value);

/* Tells a site that forms `sum` how far its constant can be trusted. */
void look_for_hidden_bias(const Run *run, const Sum *sum, Site *site);
