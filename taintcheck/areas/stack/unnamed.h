/* The cells of the objects in a frame that DWARF does not describe: temporaries, variables of
   unknown size, and alloca blocks of constant size. */
#pragma once

#include "areas/site.h"
#include "areas/stack/plan.h"

/* Where to look up the variables that the site may mean. */
Addr ip_of_meaning(const Site *site, const FramePlan *plan);

/* An optimiser knows that two frame addresses are equal, or a constant apart, and may keep one
   register for both. An instruction that accesses the address leaves it in no register. */
static inline Bool may_serve_several(const Site *site, const FramePlan *plan) {
   return function_has(plan->info, SHARES_BASES) && !site->is_only_passed && !site->is_access;
}

/* The cell for a site that means no described variable. `offset` is the site's own offset, and
   `reached` one that the object is known to cover. It may be the whole frame's. */
Cell *cell_for_unnamed(const Site *site, FramePlan *plan, Long offset, Long reached);

/* These are for optimised code, and return NULL if the site means no such thing. */
Cell *constant_alloca_at(const Site *site, FramePlan *plan);
Cell *watched_temporary_at(const Site *site, FramePlan *plan, Long offset);
