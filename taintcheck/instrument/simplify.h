/* A one-pass replacement for VEX's optimiser, whose many passes take a third of the time of
   translation. It flattens the block, forwards registers, folds constants and unrolls a short loop.
   Dead code is left for our back end to drop. */
#pragma once

#include "core/vex.h"

#include "pub_tool_tooliface.h"

/* `address` is the block's. Returns NULL, and leaves the block as it was, if it has a statement
   that this pass does not handle. */
IRSB *simplify(IRSB *block, Addr address, Bool may_unroll, Specialiser specialise);
