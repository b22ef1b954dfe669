/* Recognises the moves with which compilers fill an object in the frame. */
#include "objects/frame_stores.h"

#include "amd64/opcodes.h"
#include "amd64/patterns.h"

Bool is_plain_load(UInt opcode) {
   return opcode == OP_LOAD_BYTE || opcode == OP_LOAD || opcode == OP_LOAD_VECTOR ||
          opcode == OP_SIGN_EXTEND || opcode == OP_ZERO_EXTEND_BYTE ||
          opcode == OP_ZERO_EXTEND_SHORT || opcode == OP_SIGN_EXTEND_BYTE ||
          opcode == OP_SIGN_EXTEND_SHORT;
}

Bool is_store(UInt opcode) {
   return opcode == OP_STORE_BYTE || opcode == OP_STORE || opcode == OP_STORE_CONSTANT_BYTE ||
          opcode == OP_STORE_CONSTANT || opcode == OP_STORE_VECTOR || opcode == OP_STORE_LOW_HALF ||
          opcode == OP_STORE_HIGH_HALF || opcode == OP_STORE_ALIGNED ||
          opcode == OP_STORE_INTEGERS || opcode == OP_STORE_VECTOR_WORD;
}

Bool is_frame_operand(const Sweep *sweep, FrameStore *store) {
   const MemoryOperand *address = &sweep->instruction.address;
   FrameRule rule;
   if (!sweep->instruction.has_memory || address->index != NO_REGISTER ||
       (address->base != RSP && address->base != RBP) || !frame_rule_at(sweep->ip, &rule))
      return False;
   Long offset = address->displacement;
   if (rule.cfa_kind == (address->base == RSP ? CFA_FROM_RSP : CFA_FROM_RBP))
      offset -= rule.cfa_offset;
   else if (address->base == RSP && rule.function->body_offset)
      offset -= rule.function->body_offset;
   else
      return False;
   *store = (FrameStore){(Int)offset, operand_size(&sweep->instruction), sweep->ip};
   return True;
}

Bool is_frame_store(const Sweep *sweep, FrameStore *store) {
   return is_store(sweep->instruction.opcode) && is_frame_operand(sweep, store);
}

Bool takes_address_of(const FunctionShape *function, Int offset) {
   FrameStore place;
   for (Sweep sweep = sweep_of(function); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      if (found->opcode == OP_LEA && is_frame_operand(&sweep, &place) && place.offset == offset)
         return True;
      if (found->opcode == OP_STORE && found->reg == RSP && found->direct != RBP &&
          offset == -(Int)function->body_offset)
         return True;
   }
   return False;
}

Bool find_canary(const FunctionShape *function, FrameStore *store) {
   enum { FARTHEST = 256 };
   for (Sweep sweep = sweep_of(function);
        next_instruction(&sweep) && sweep.ip < function->start + FARTHEST;) {
      if (!loads_thread_word(&sweep.instruction, CANARY_OFFSET))
         continue;
      if (next_instruction(&sweep))
         is_frame_store(&sweep, store);
      return True;
   }
   return False;
}

Bool is_in_block_store(const FunctionShape *function, Addr ip) {
   enum { LONGEST_FINISH = 48 };
   for (Sweep sweep = sweep_of(function); next_instruction(&sweep) && sweep.ip <= ip;) {
      UInt opcode = sweep.instruction.opcode | 1;
      if (ip - sweep.ip <= LONGEST_FINISH && sweep.instruction.prefix == PREFIX_REP &&
          (opcode == OP_MOVS || opcode == OP_STOS))
         return True;
   }
   return False;
}
