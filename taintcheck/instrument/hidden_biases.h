/* Even unoptimised, Clang may fold the constant of `array[index - 1]` into the array's address. It
   does so with a 64-bit index, in the blocks that its fast instruction selector gives up on. The
   result can be the very code of an overrun of the neighbour, so these functions look for signs. */
#pragma once

#include "instrument/sums.h"

#include "pub_tool_tooliface.h"

/* Whether the run is Clang's code. The other functions are only for such runs. */
Bool may_fold_biases(const Run *run);

/* Whether the instruction is a `neg`, or the `xor` that clears a register to subtract from. */
Bool may_negate(Addr ip);

/* What a register that is given `value` would be as an index. */
IndexKind index_kind_of(const Run *run, IRExpr *value);

/* Tells a site that forms `sum` how far its constant can be trusted. */
void look_for_hidden_bias(const Run *run, const Sum *sum, Site *site);
