/* Gives pointers to globals their marks. */
#pragma once

#include "areas/area.h"
#include "areas/site.h"

extern const AreaClass global_areas;

/* Whether `addr` is in one of the object's globals, or just past one. */
Bool is_near_global(Object *object, Addr addr);

/* The array that an access straight at a constant address has run out of, or NULL. */
const Symbol *global_overrun_at(Object *object, Addr addr, SizeT size);
/* Makes the site hand out that global's mark. */
void settle_on_global(Site *site, const Symbol *symbol);

/* Gives marks to the pointers in the object's data. Call it before any of its code runs. */
void globals_seed(Object *object);

/* Sets the site's mark, which changes once more if the site is not settled yet. */
void global_site_prepare(Site *site);
