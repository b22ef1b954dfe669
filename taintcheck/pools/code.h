/* What generated code does besides, unless pool_mode is POOLS_OFF. */
#pragma once

#include "check/access.h"
#include "instrument/builder.h"
#include "pools/mode.h"

/* Comes after the check of the mark. `guard` is NULL for an access that always happens. */
void add_hole_check(IRSB *out, IRExpr *address, IRExpr *mark, UWord shape, IRExpr *guard);

/* Comes last in a block that returns. */
void add_delivery(IRSB *out);

Bool is_start_of_allocator(Addr ip);
