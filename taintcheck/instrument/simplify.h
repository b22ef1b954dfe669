/* One pass in place of VEX's optimiser, whose many passes take a third of the time of translation.
   It flattens the block, forwards registers, folds constants and unrolls a short loop. Our back end
   drops what is dead. */
#pragma once

#include "core/vex.h"

#include "pub_tool_tooliface.h"

/* `address` is the block's. Returns NULL, and leaves the block as it was, if it has a rare kind of
   statement. */
IRSB *simplify(IRSB *block, Addr address, Specialiser specialise);
