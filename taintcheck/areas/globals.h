/* Gives pointers to globals their marks. */
#pragma once

#include "areas/site.h"
#include "report/facts.h"

void globals_init(void);

/* Whether `addr` is in one of the object's globals, or just past one. */
Bool is_near_global(Object *object, Addr addr);

/* Gives marks to the pointers in the object's data. Call it before any of its code runs. */
void globals_seed(Object *object);

/* Sets the site's mark, which changes once more if the site is not settled yet. */
void global_site_prepare(Site *site);

/* Binds an open guess, at its first access. */
void global_bind(Mark mark, Addr first_access);

/* A constant table of 32-bit distances, as Clang makes for position-independent code, is added to
   its own address to reach other data. If the live mark is such a table's and one of its entries
   leads to `addr`, the mark becomes as good as none. */
void global_unmark_if_relative_table(Mark mark, Addr addr);

AreaFacts global_at(Addr addr);
