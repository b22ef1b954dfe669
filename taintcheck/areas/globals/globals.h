/* Gives pointers to globals their marks. */
#pragma once

#include "areas/area.h"
#include "areas/site.h"

extern const AreaClass global_areas;

/* Whether `addr` is in one of the object's globals, or just past one. */
Bool is_near_global(Object *object, Addr addr);

/* Gives marks to the pointers in the object's data. Call it before any of its code runs. */
void globals_seed(Object *object);

/* Sets the site's mark, which changes once more if the site is not settled yet. */
void global_site_prepare(Site *site);
