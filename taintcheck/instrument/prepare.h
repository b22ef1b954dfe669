/* A pass over instructions as decoded, before VEX's optimiser blurs where each value came from. */
#pragma once

#include "instrument/sums.h"

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

/* Rewrites the run in place, and ends it early if it weighs more than is allowed. */
void prepare_run(IRSB *block, Int allowed_weight);

/* Adds a call that may read and change any general register, and its mark. Pass IRExpr_GSPTR() for
   the function to get the Registers. */
IRDirty *call_with_registers(IRSB *out, void *function, IRExpr **arguments);
Bool has_registers(const IRDirty *call);

/* The same, for a function that needs RIP to be that of the run's present instruction. */
void call_at_instruction(Run *run, void *function, IRExpr **arguments);

/* What must be done before any code at `ip` runs, even if that is not translated now. */
void prepare_object_of(Addr ip);
