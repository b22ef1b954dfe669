/* Runs the loop on a model of the registers. Calls and stores are stepped over, so this follows a
   loop whose pointer and count lie in registers. */
#include "analysis/loop_reach.h"

#include "amd64/operands.h"
#include "objects/frame_rules.h"

static void forget_registers(RegisterModel *model, UInt changed) {
   for (UInt number = 0; number < GENERAL_REGISTERS; number++)
      if (changed >> number & 1)
         model->registers[number] = (PartlyKnown){0, ~0ULL};
   forget_flags(model);
}

static UInt registers_lost_in_call(void) {
   UInt lost = 0;
   for (UInt number = 0; number < GENERAL_REGISTERS; number++)
      lost |= (!is_callee_saved(number) && number != RSP) << number;
   return lost;
}

/* Returns where the code goes on, or 0 if that is not known. */
static Addr step_over(RegisterModel *model, const Instruction *found, Addr at, MemoryReader read) {
   /* Where the word that was read decides, either way will do. */
   PartlyKnown holds = is_conditional_jump(found) ? condition_in(model, found->opcode & 0xF)
                                                  : (PartlyKnown){is_direct_jump(found), 0};
   if (is_return(found) || (is_jump(found) && !is_direct_jump(found)))
      return 0;
   if (is_call(found))
      forget_registers(model, registers_lost_in_call());
   else if (!is_jump(found) && !model_instruction(model, found, at, read))
      forget_registers(model, registers_changed_by(found));
   return holds.value || holds.unset ? target_of(found, at) : at + found->length;
}

Bool will_read_past(Addr ip, const PartlyKnown registers[GENERAL_REGISTERS], MemoryReader read,
                    Range area) {
   enum { LONGEST_ROUND = 64, LARGEST_AREA = 1 << 16 };
   const FunctionShape *function = function_at(ip);
   RegisterModel model;
   Instruction found;
   begin_model(&model, registers);
   for (Addr at = ip, previous = 0, steps = 0;
        function && area.size <= LARGEST_AREA && steps < LONGEST_ROUND; steps++) {
      Addr addr = 0;
      if (at < function->start || at >= function->end ||
          !decode((const UChar *)at, function->end - at, &found))
         return False;
      if (at == ip) {
         if (!address_in_model(&model, &found, at, &addr) ||
             (previous && addr != previous + sizeof(Addr)))
            return False;
         if (addr >= end_of(area))
            return True;
         previous = addr;
         steps = 0;
      }
      at = step_over(&model, &found, at, read);
   }
   return False;
}
