/* Finds the calls in a plain frame's function that destroy a temporary. */
#pragma once

#include "areas/stack/life_ends.h"

#include "pub_tool_xarray.h"

/* Adds a LifeEnd for each. */
void find_destructor_calls(FramePlan *plan, XArray *ends);

/* For MAY_END_TEMPORARY: looks at the callee, if the dynamic linker has found it by now. */
void decide_by_callee(LifeEnd *end);
