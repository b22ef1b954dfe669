/* Finds the stray accesses to the stack that the code shows without running, such as `array[n]`
   with a constant `n`. */
#pragma once

#include "areas/stack/plan.h"

/* The array that the instruction at `ip`, in a plain frame, runs out of; or NULL. */
Cell *local_overrun_at(const FramePlan *plan, Addr ip, const Instruction *found);

/* In an optimised function: the lowest variable, if the instruction starts below it and below the
   stack pointer, where the function keeps nothing. Else NULL. */
Cell *underrun_of_frame_at(Object *object, const FrameRule *rule, Addr ip,
                           const Instruction *found);

/* Whether it stores where a signal handler's frame would go. This holds in any code. */
Bool stores_below_red_zone(const Instruction *instruction);
