/* Questions about an area of any kind, passed to the module that owns it. */
#pragma once

#include "report/facts.h"

/* kind is AREA_NONE if `mark` was never an area's. */
AreaFacts describe_mark(Mark mark);
/* The live area that holds `addr`. */
AreaFacts describe_address(Addr addr);

/* Fills in both sides of an access through `pointer`. */
void survey_scene(Pointer pointer, Scene *scene);
