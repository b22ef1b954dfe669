/* What a trace must know of a local's site, so that it can put off making the local's area. The
   functions are those of LocalRules. */
#pragma once

#include "backend/trace_locals.h"

extern const LocalRules rules_for_late_marks;
