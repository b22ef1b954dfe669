/* For --verify-passes=yes: checks that a pass over the IR has kept what the program does. VEX's own
   sanity check runs too, and covers types and the order of assignments. */
#pragma once

#include "backend/slip.h"

#include "libvex_ir.h"

/* `after` has the instructions, stores and calls of `before` in their order, once for each round
   of an unrolled loop. */
Slip slip_in_simplified(const IRSB *before, const IRSB *after);

/* `after` has the writes and exits of `before` in their order. Each store is followed by one of the
   same size, to the shadow. */
Slip slip_in_instrumented(const IRSB *before, const IRSB *after);
