/* What a report can say about chunks, holes and the ranges that the program has named. */
#pragma once

#include "report/facts.h"

/* `facts` holds a chunk's mark, live or dead. */
void chunk_describe(AreaFacts *facts);
/* The mark of the innermost live chunk that holds `addr`, or NO_MARK. */
Mark chunk_mark_at(Addr addr);

/* Puts the name or the chunk that explains the address best in `scene->there`. */
void survey_pools(Addr addr, Scene *scene);

/* `name` is the address of a string of the program's. Returns a handle for forget_name. */
UWord name_range(ThreadId tid, Range range, Addr name);
Bool forget_name(UWord handle);
