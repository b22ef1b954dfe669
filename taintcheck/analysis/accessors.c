/* Looks for one telling instruction in a function's code. */
#include "analysis/accessors.h"

#include "amd64/opcodes.h"
#include "objects/sweep.h"

static Long offset_used_by(Range code, UInt opcode) {
   for (Sweep sweep = sweep_over(code.start, end_of(code)); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      if (found->opcode != opcode || !found->has_memory)
         continue;
      Bool is_of_object = found->is_wide && found->address.base == RDI &&
                          found->address.index == NO_REGISTER && found->address.displacement >= 0;
      if (opcode == OP_LOAD && found->reg != RAX)
         continue;
      return is_of_object ? found->address.displacement : -1;
   }
   return -1;
}

Long offset_of_word_returned(Range code) { return offset_used_by(code, OP_LOAD); }
Long offset_of_address_taken(Range code) { return offset_used_by(code, OP_LEA); }

static Bool sets_register(const Instruction *found) {
   return (found->opcode & ~7U) == OP_SET_REGISTER;
}

Long constant_loaded(Range code) {
   for (Sweep sweep = sweep_over(code.start, end_of(code)); next_instruction(&sweep);)
      if (sets_register(&sweep.instruction))
         return sweep.instruction.constant;
   return 0;
}

/* `shl $5, %rcx`; `imul $24, %rcx, %rcx`; or `mov $24, %ecx` and then `idiv %rcx`. */
Long scale_used(Range code) {
   Long latest_constant = 0;
   for (Sweep sweep = sweep_over(code.start, end_of(code)); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      if (sets_register(found))
         latest_constant = found->constant;
      else if (found->opcode == OP_SHIFT && found->reg == GROUP_SHIFT_LEFT)
         return 1L << (found->constant & 31);
      else if (found->opcode == OP_MULTIPLY_BY_CONSTANT || found->opcode == OP_MULTIPLY_BY_SMALL)
         return found->constant;
      else if (found->opcode == OP_UNARY && found->reg == GROUP_DIVIDE_SIGNED)
         return latest_constant;
   }
   return 0;
}
