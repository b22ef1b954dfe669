/* Finds the overruns of global arrays that unoptimised code shows without running: `array[n]` with
   a constant `n`. */
#pragma once

#include "objects/object.h"

/* The array that the instruction at `ip` runs out of, or NULL. */
const Symbol *global_overrun_at(Object *object, Addr ip);
