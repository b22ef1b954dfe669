/* What the code of a short method shows about its class, where DWARF does not. Each takes the
   function's code. */
#pragma once

#include "base/range.h"

/* The offset of the first word of the object that it loads into RAX, or -1. */
Long offset_of_word_returned(Range code);
/* The offset of the first member whose address it takes, or -1. */
Long offset_of_address_taken(Range code);
/* The first number that it puts in a register, or 0. */
Long constant_loaded(Range code);
/* The number by which unoptimised code first multiplies or divides, or 0. */
Long scale_used(Range code);
