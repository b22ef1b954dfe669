/* Gives pointers to locals their marks. */
#pragma once

#include "areas/site.h"
#include "areas/stack/cells.h"
#include "areas/stack/plan.h"

/* Whether the site's constant can point at one of its frame's locals. */
Bool may_be_local(Object *object, const FrameRule *rule, Bool is_from_rsp, Long constant,
                  Bool is_indexed);

/* Sets the site's mark for the running frame. `cfa_base` is the register that the site's rule
   names, and `base` the one that its constant is added to. */
void local_site_renew(Addr cfa_base, Addr base, Site *site);

/* Whether the address that the site forms lies at a fixed distance from the CFA. */
Bool is_at_fixed_place(const Site *site, const FramePlan *plan);

/* Makes the site hand out that cell's mark; none if it is NULL. */
void settle_on_cell(Site *site, Cell *cell);

/* Binds an open guess, at its first access. */
void local_bind(Mark mark, Addr first_access);
