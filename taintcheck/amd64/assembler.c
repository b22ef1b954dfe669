/* Encodes instructions. See amd64/instruction.c for the layout of an instruction. */
#include "amd64/assembler.h"

void put_byte(Assembler *code, UInt value) { *code->next++ = value; }

void put_int(Assembler *code, UInt value) {
   __builtin_memcpy(code->next, &value, sizeof value);
   code->next += sizeof value;
}

static void put_opcode(Assembler *code, UInt opcode, UInt reg, UInt index, UInt base) {
   put_byte(code, 0x48 | (reg >> 3) << 2 | (index >> 3) << 1 | base >> 3);
   put_byte(code, opcode);
}

static void put_fields(Assembler *code, UInt top, UInt middle, UInt bottom) {
   put_byte(code, top << 6 | (middle & 7) << 3 | (bottom & 7));
}

void put_with_register(Assembler *code, UInt opcode, UInt target, UInt source) {
   put_opcode(code, opcode, target, 0, source);
   put_fields(code, 3, target, source);
}

void put_with_memory(Assembler *code, UInt opcode, UInt reg, MemoryOperand address) {
   enum { NO_INDEX = 4, HAS_SIB = 4, NEEDS_DISPLACEMENT = 5 };
   Int displacement = address.displacement;
   UInt index = address.index == NO_REGISTER ? NO_INDEX : address.index;
   UInt mode = displacement < -128 || displacement > 127                  ? 2
               : displacement || (address.base & 7) == NEEDS_DISPLACEMENT ? 1
                                                                          : 0;
   put_opcode(code, opcode, reg, index, address.base);
   if (index != NO_INDEX || (address.base & 7) == HAS_SIB) {
      put_fields(code, mode, reg, HAS_SIB);
      put_fields(code, address.scale, index, address.base);
   } else {
      put_fields(code, mode, reg, address.base);
   }
   if (mode == 1)
      put_byte(code, displacement);
   else if (mode == 2)
      put_int(code, displacement);
}

void put_constant(Assembler *code, UInt target, ULong value) {
   Bool is_wide = value >> 32 != 0;
   if (is_wide || target >= 8)
      put_byte(code, 0x40 | is_wide << 3 | target >> 3);
   put_byte(code, 0xB8 | (target & 7));
   put_int(code, value);
   if (is_wide)
      put_int(code, value >> 32);
}

void put_shift(Assembler *code, UInt target, Int amount) {
   put_with_register(code, 0xC1, amount > 0 ? 4 : 5, target);
   put_byte(code, amount > 0 ? amount : -amount);
}

void put_jump_through(Assembler *code, MemoryOperand slot) { put_with_memory(code, 0xFF, 4, slot); }

void put_jump(Assembler *code, Condition condition) {
   if (condition != ALWAYS)
      put_byte(code, 0x0F);
   put_byte(code, condition == ALWAYS ? 0xE9 : 0x80 | condition);
   put_int(code, 0);
}

void aim_jump(UChar *end_of_jump, const UChar *target) {
   put_int(&(Assembler){end_of_jump - sizeof(Int)}, target - end_of_jump);
}

void put_call_through(Assembler *code, const void *slot) {
   put_byte(code, 0xFF);
   put_byte(code, 0x14);
   put_byte(code, 0x25);
   put_int(code, (Addr)slot);
}
