/* Gives pointers to globals their marks. */
#pragma once

#include "areas/area.h"
#include "areas/site.h"

extern const AreaClass global_areas;

/* Whether `addr` is in one of the object's globals, or just past one. */
Bool is_near_global(Object *object, Addr addr);

/* Makes the site give that global's mark from now on. */
void settle_on_global(Site *site, const Symbol *symbol);

/* The mark for a pointer in initialised data that points into `object`. It may be NO_MARK. */
Mark mark_for_pointer_in_data(Object *object, Addr value, Bool marks_literals);

/* Call it once the object is relocated, and before its code runs. True only the first time. */
Bool note_first_use(Object *object);
/* Whether the gap between the symbol and the next held only zeros at start-up, as padding does. */
Bool has_blank_gap_after(Object *object, const Symbol *symbol);

/* Sets the site's mark. If that is a guess, it changes once more, at the first access; see
   areas/site.h. */
void global_site_prepare(Site *site);
