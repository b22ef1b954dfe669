/* A trace makes sure that the stack has room for all its frames before it begins any. So a sunk
   store never faults, and the stack grows, or overflows, outside traces and at the right place. */
#pragma once

#include "amd64/registers.h"
#include "backend/operation.h"

/* Notes the mapping that the running thread's stack pointer is in. */
void measure_stack(Registers *registers);

void begin_room_tests(void);
/* Returns a truth value: the stack lacks room for the accesses that note_stack_depth is told of
   from now on, which count from `root`. Hand the exit that it guards to the second function. */
Value lacks_room_below(Value root);
void note_exit_for_room(Operation *exit);
void note_stack_depth(Int offset);
/* Drops the latest test if nothing lay below its root. */
void end_room_test(void);
