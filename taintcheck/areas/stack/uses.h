/* How the code of a plain frame uses the places in it. Offsets count from the frame's origin. */
#pragma once

#include "areas/stack/plan.h"
#include "objects/code.h"

/* Whether the instruction names a place in the frame by RBP, with or without an index. */
static inline Bool names_place(const Instruction *instruction, Long *offset) {
   *offset = (Long)instruction->address.displacement - FRAME_POINTER_OFFSET;
   return instruction->has_memory && instruction->address.base == RBP;
}

/* Whether an instruction up to `ip` reads the variable or takes its address. */
Bool is_read_before(const Cell *cell, Addr ip);
/* Whether the function can return the variable's value. */
Bool is_returned(const Cell *cell);

/* Whether the unnamed object at that offset in the gap starts there, as an alloca block does. */
Bool is_start_of_alloca(const FramePlan *plan, Gap gap, Long offset);
