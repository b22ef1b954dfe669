/* Walks through generated code, one instruction at a time. */
#include "amd64/host_code.h"

#include "amd64/instruction.h"
#include "amd64/opcodes.h"

void find_wide_constants(const UChar *code, UInt start, UInt end, WideConstants *constants) {
   Instruction instruction;
   for (UInt offset = start; offset < end; offset += instruction.length) {
      if (!decode(code + offset, end - offset, &instruction)) {
         constants->is_complete = False;
         return;
      }
      /* `movabs $constant, %reg` has the register in its opcode, and ends with the constant. */
      if ((instruction.opcode & ~7U) == OP_SET_REGISTER && instruction.is_wide)
         add_wide_constant(constants, offset + instruction.length - sizeof(ULong));
   }
}

Bool has_only_whole_instructions(const UChar *start, const UChar *end) {
   Instruction instruction;
   for (; start < end; start += instruction.length)
      if (!decode(start, end - start, &instruction))
         return False;
   return True;
}
