/* Finds overruns of global arrays that show in the instruction itself: `array[n]` with a
   constant `n`. In optimised code, only a store shows it. */
#pragma once

#include "amd64/instruction.h"
#include "objects/object.h"

/* The array that the instruction at `ip` overruns, or NULL. */
const Symbol *global_overrun_at(Object *object, Addr ip, const Instruction *found);
