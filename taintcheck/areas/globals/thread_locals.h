/* Gives pointers to thread-locals their marks: one area for each variable in each thread. */
#pragma once

#include "areas/area.h"
#include "areas/site.h"

extern const AreaClass thread_local_areas;

/* Updates the site's mark for the running thread, in which the site has computed `addr`. */
void thread_local_site_renew(Addr addr, UWord unused, Site *site);
