/* Recognises the instructions that round an alloca block's size; roundings.h shows them. */
#include "amd64/roundings.h"

#include "amd64/opcodes.h"
#include "base/peek.h"

/* Moves `ip` on. Bytes that cannot be read or decoded give opcode 0. */
static Instruction take(Addr *ip) {
   UChar bytes[LONGEST_INSTRUCTION];
   Instruction found;
   if (!peek(*ip, bytes, sizeof bytes) || !decode(bytes, sizeof bytes, &found))
      return (Instruction){.direct = NO_REGISTER};
   *ip += found.length;
   return found;
}

static Bool is_arithmetic(const Instruction *found, UInt operation) {
   return (found->opcode == OP_ARITHMETIC || found->opcode == OP_ARITHMETIC_SMALL) &&
          found->reg == operation && found->direct != NO_REGISTER;
}

Bool rounds_down_to_16(const Instruction *instruction) {
   return is_arithmetic(instruction, GROUP_AND) && instruction->constant == -16;
}

static Bool adds_constant_into(const Instruction *found, UInt reg) {
   return found->is_wide &&
          ((is_arithmetic(found, GROUP_ADD) && found->direct == reg) ||
           (found->opcode == OP_ADD_TO_RAX && reg == RAX) ||
           (found->opcode == OP_LEA && found->reg == reg && found->address.displacement));
}

/* Then the rounded size is the program's own: Clang keeps an array's length for the debugger. */
static Bool is_kept(Addr ip, UInt reg) {
   enum { REACH = 4 };
   for (UInt count = 0; count < REACH; count++) {
      Instruction found = take(&ip);
      if (found.opcode == OP_STORE && found.reg == reg)
         return True;
      if (found.opcode != OP_STORE || found.direct == reg)
         return False;
   }
   return False;
}

UInt register_rounded_at(Addr previous_ip, Addr ip) {
   Instruction first = take(&ip), second = take(&ip);
   if (first.opcode == OP_UNARY && first.reg == GROUP_DIVIDE && first.is_wide)
      return second.opcode == OP_MULTIPLY_BY_SMALL && second.constant == 16 && second.direct == RAX
                ? RAX
                : NO_REGISTER;
   if (!rounds_down_to_16(&first) || !first.is_wide || !previous_ip || second.opcode != OP_STORE ||
       second.reg != RSP)
      return NO_REGISTER;
   Instruction before = take(&previous_ip), third = take(&ip);
   return adds_constant_into(&before, first.direct) && third.opcode == OP_SUB_STORE &&
                third.reg == first.direct && !is_kept(ip, first.direct)
             ? first.direct
             : NO_REGISTER;
}

UInt alignment_applied_at(Addr ip, Addr *addr) {
   take(&ip);
   Instruction add = take(&ip), shift = take(&ip);
   if (!is_arithmetic(&add, GROUP_ADD) && add.opcode != OP_ADD_TO_RAX)
      return 0;
   if (add.constant == 0)
      return 1;
   Bool shifts_right = (shift.opcode == OP_SHIFT || shift.opcode == OP_FIRST_SHORT_SHIFT + 1) &&
                       shift.reg == GROUP_SHIFT_RIGHT;
   UInt alignment = 1U << (shift.opcode == OP_SHIFT ? shift.constant & 31 : 1);
   if (!shifts_right || add.constant != alignment - 1)
      return 0;
   *addr = (*addr + alignment - 1) & -(Addr)alignment;
   return alignment;
}
