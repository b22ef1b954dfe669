/* Gives pointers to thread-locals their marks: one area for each variable in each thread. */
#pragma once

#include "areas/site.h"
#include "report/facts.h"

void thread_locals_init(void);

/* Sets the site's mark for the running thread, in which the site has formed `addr`. */
void thread_local_site_renew(Addr addr, UWord unused, Site *site);

/* Binds an open guess, at its first access. */
void thread_local_bind(Mark mark, Addr first_access);

/* Looks in the running thread only. */
AreaFacts thread_local_at(Addr addr);

void thread_locals_end_thread(ThreadId tid);
