/* Limits the length of a block. VEX has fixed buffers for a block's IR and machine code, and a row
   of vector instructions that it translates lane by lane would overflow them. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

/* The limit on the total weight of a block's statements. Most statements weigh 1. A careful block
   adds far more IR for each. */
enum { HEAVIEST_RUN = 800, HEAVIEST_CAREFUL_RUN = 500 };

/* Returns how many of the raw block's statements to keep, and aims it at what follows them. */
Int cut_short(IRSB *block, Int allowed_weight);
