/* Questions about an area of any kind, passed to the module that owns it. */
#pragma once

#include "report/facts.h"

void areas_init(void);

/* The thread is about to exit, and the process to go on. */
void areas_end_thread(ThreadId tid);

/* If the live `mark` is an open guess, binds it. It may turn out to be no mark. */
void bind_if_guess(Mark mark, Addr first_access);

/* Whether the pointer's mark is an open guess, and the access covers both the start of the likely
   area and what lies below. Such an access cannot tell which is meant. */
Bool spans_both_sides_of_guess(Pointer pointer, SizeT size);

/* kind is AREA_NONE if `mark` was never an area's. */
AreaFacts describe_mark(Mark mark);
/* The live area that holds `addr`. */
AreaFacts describe_address(Addr addr);

/* Fills in both sides of an access through `pointer`. */
void survey_scene(Pointer pointer, Scene *scene);
