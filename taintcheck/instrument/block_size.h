/* VEX has fixed room for a block's IR and for its machine code. A row of instructions that work
   lane by lane would overflow either, so such a block ends early. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

/* What the statements of a run may weigh. Most weigh 1. */
enum { HEAVIEST_RUN = 800 };

/* Returns how many of the raw block's statements to keep, and aims it at what follows them. */
Int cut_short(IRSB *block, Int allowed_weight);
