/* The instructions that set up a call, a store or an inlined function may have no source position.
   DWARF then counts them to whichever block's code lies before them. This is for unoptimised
   code. */
#pragma once

#include "objects/frame_rules.h"

/* Where to look up the variable that the instruction at `ip` names: at `ip`, or at the start of the
   other block that the instruction only sets up. */
Addr ip_for_variables(const FunctionShape *function, Addr ip);

/* Whether the instruction only prepares a call or store in a block that it is not counted to. */
Bool sets_up_other_block(const FunctionShape *function, Addr ip);
