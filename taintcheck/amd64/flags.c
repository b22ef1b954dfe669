/* Knows only the commonest instructions, and takes any other to read the flags. */
#include "amd64/flags.h"

#include "amd64/instruction.h"
#include "amd64/opcodes.h"

enum {
   GROUP_ADD_WITH_CARRY = 2,
   GROUP_SUB_WITH_BORROW = 3,
   OP_TEST_AL = 0xA8,
   OP_END_BRANCH = 0x0F1E
};

static Bool ignores_carry(UInt operation) {
   return operation != GROUP_ADD_WITH_CARRY && operation != GROUP_SUB_WITH_BORROW;
}

/* The first 64 opcodes are eight operations, in six forms each. */
static Bool sets_all(const Instruction *found) {
   UInt opcode = found->opcode;
   if (opcode < 0x40)
      return opcode % 8 < 6 && ignores_carry(opcode / 8);
   if (opcode == OP_ARITHMETIC_BYTE || opcode == OP_ARITHMETIC || opcode == OP_ARITHMETIC_SMALL)
      return ignores_carry(found->reg % 8);
   return (opcode | 1) == OP_TEST || (opcode & ~1U) == OP_TEST_AL ||
          ((opcode | 1) == OP_UNARY && found->reg == GROUP_TEST);
}

static Bool leaves_alone(UInt opcode) {
   switch (opcode) {
   case OP_PUSH:
   case OP_POP:
   case OP_SIGN_EXTEND:
   case OP_STORE_BYTE:
   case OP_STORE:
   case OP_LOAD_BYTE:
   case OP_LOAD:
   case OP_LEA:
   case OP_NOP:
   case OP_EXTEND_RAX:
   case OP_SET_REGISTER:
   case OP_STORE_CONSTANT_BYTE:
   case OP_STORE_CONSTANT:
   case OP_LOAD_VECTOR:
   case OP_STORE_VECTOR:
   case OP_END_BRANCH:
   case OP_LONG_NOP:
   case OP_LOAD_ALIGNED:
   case OP_STORE_ALIGNED:
   case OP_ZERO_EXTEND_BYTE:
   case OP_ZERO_EXTEND_SHORT:
   case OP_SIGN_EXTEND_BYTE:
   case OP_SIGN_EXTEND_SHORT:
      return True;
   default:
      return False;
   }
}

Bool are_flags_dead_at(Addr ip, Range code) {
   enum { FARTHEST = 12 };
   Instruction found;
   for (UInt count = 0; count < FARTHEST && range_holds(code, ip, LONGEST_INSTRUCTION) &&
                        decode((const UChar *)ip, LONGEST_INSTRUCTION, &found);
        count++) {
      if (found.opcode == OP_JUMP || found.opcode == OP_JUMP_SHORT || found.opcode == OP_CALL)
         ip = target_of(&found, ip);
      else if (leaves_alone(found.opcode))
         ip += found.length;
      else
         return sets_all(&found);
   }
   return False;
}
