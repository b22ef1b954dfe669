/* Gives pointers to globals their marks. */
#pragma once

#include "areas/area.h"
#include "areas/site.h"

extern const AreaClass global_areas;

/* Whether `addr` is in one of the object's globals, or just past one. */
Bool is_near_global(Object *object, Addr addr);

/* Makes the site hand out that global's mark. */
void settle_on_global(Site *site, const Symbol *symbol);

/* For an address in `object` that some initialised data holds. It may be NO_MARK. */
Mark mark_for_pointer_in_data(Object *object, Addr value, Bool marks_literals);

/* Call it once the object is relocated, and before its code runs. True only the first time. */
Bool note_first_use(Object *object);
/* Whether the program started with only zeros between the symbol and the next, as in padding. */
Bool has_blank_gap_after(Object *object, const Symbol *symbol);

/* Sets the site's mark, which changes once more if the site is not settled yet. */
void global_site_prepare(Site *site);
