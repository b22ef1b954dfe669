/* The checks that only unoptimised code allows: ends of scopes that end marks, unset locals, and
   exact sizes of dynamic areas. */
#pragma once

#include "instrument/sums.h"
#include "instrument/translation.h"

/* While instructions are as decoded, at the start of each. Sets the run's `plain_frame`. */
void begin_plain_instruction(Run *run, Addr previous_ip);

/* After VEX has optimised the block. False if the call is not the marker that this file leaves at
   the start of a frame. */
Bool instrument_new_frame(Translation *translation, const IRDirty *call);

/* Whether the block, whose last instruction is at `ip`, ends in a call that is to be checked. */
Bool may_call_unset_pointer(const IRSB *block, Addr ip);
/* At the end of such a block. */
void instrument_indirect_call(Translation *translation, IRExpr *target);
