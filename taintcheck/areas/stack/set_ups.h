/* The instructions that set up a call, a store or an inlined function may have no source position.
   DWARF then counts them to whichever block's code lies before them. Both functions are for plain
   frames. */
#pragma once

#include "areas/stack/plan.h"

/* Where to look up the variable that the instruction at `ip` names: at `ip`, or just after the
   block if it only takes an address for the inlined function that starts there. */
Addr ip_for_variables(const FramePlan *plan, Addr ip);

/* Whether the instruction only prepares a call or store in a block that it is not counted to. */
Bool sets_up_other_block(const FramePlan *plan, Addr ip);
