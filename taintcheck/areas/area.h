/* Questions about an area of any kind, passed to the module that owns it. */
#pragma once

#include "report/facts.h"

void areas_init(void);

/* The thread is about to exit, and the process to go on. */
void areas_end_thread(ThreadId tid);

/* If the live `mark` is an open guess, binds it. It may turn out to be no mark. */
void bind_if_guess(Mark mark, Addr first_access);

/* For a live mark. */
Bool is_open_guess(Mark mark);

/* kind is AREA_NONE if `mark` was never an area's. */
AreaFacts describe_mark(Mark mark);
/* The live area that holds `addr`. */
AreaFacts describe_address(Addr addr);

/* Fills in both sides of an access through `pointer`. */
void survey_scene(Pointer pointer, Scene *scene);
