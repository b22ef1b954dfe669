/* Reads a function's instructions, to tell what a place in its frame is for. */
#include "areas/stack/uses.h"

#include "amd64/opcodes.h"
#include "objects/frame_stores.h"

static Bool reads_variable(const Instruction *found, const Cell *cell) {
   Long offset = 0;
   return names_place(found, &offset) && !is_store(found->opcode) && offset >= cell->offset &&
          offset < end_of_variable(cell);
}

Bool is_read_before(const Cell *cell, Addr ip) {
   for (Sweep sweep = sweep_of(cell->plan->shape); next_instruction(&sweep) && sweep.ip <= ip;)
      if (reads_variable(&sweep.instruction, cell))
         return True;
   return False;
}

Bool is_returned(const Cell *cell) {
   Bool is_in_rax = False;
   for (Sweep sweep = sweep_of(cell->plan->shape); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      if (found->opcode == OP_RETURN && is_in_rax)
         return True;
      if (is_call(found) ||
          (found->reg == RAX && (found->opcode == OP_LOAD || found->opcode == OP_LEA)))
         is_in_rax = found->opcode == OP_LOAD && reads_variable(found, cell);
   }
   return False;
}

/* A compound literal or a result is filled by the function, or passed on from its own start. */
Bool is_start_of_alloca(const FramePlan *plan, Gap gap, Long offset) {
   enum { ALIGNMENT = 16 };
   Long named = 0;
   for (Sweep sweep = sweep_of(plan->shape); offset % ALIGNMENT == 0 && next_instruction(&sweep);) {
      if (!names_place(&sweep.instruction, &named))
         continue;
      if (sweep.instruction.opcode == OP_LEA ? named < offset && (!gap.below || named >= gap.start)
                                             : named >= offset && named < offset + ALIGNMENT)
         return False;
   }
   return offset % ALIGNMENT == 0;
}
