/* Knows the instructions with which a conservative collector reads stacks and blocks, word by word
   and whatever they hold. All that such an instruction loads counts as set. */
#pragma once

#include "base/mark.h"
#include "marks/validity.h"

/* The running instruction has just been allowed to run from one area into the next. */
void note_scanning_instruction(void);

/* For the running instruction, which loads `size` bytes that are not all set. */
Bool is_load_of_scan(Pointer pointer, SizeT size, Origin origin);

/* Whether setjmp or getcontext has filled the variable with that mark, a live local's. */
Bool holds_saved_registers(Mark mark);
