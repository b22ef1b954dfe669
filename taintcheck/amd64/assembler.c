/* Encodes instructions. See amd64/instruction.c for the layout of an instruction. */
#include "amd64/assembler.h"

static Bool is_small(Long value) { return value == (Char)value; }
static UInt high_bit(UInt reg) { return reg != NO_REGISTER && reg >= 8; }

static UInt extension_bits(UInt reg, const Operand *other) {
   UInt bits = high_bit(reg) * REX_R;
   if (is_direct(*other))
      return bits | high_bit(other->reg) * REX_B;
   return bits | high_bit(other->address.index) * REX_X | high_bit(other->address.base) * REX_B;
}

static void put_address_prefixes(Assembler *code, const Operand *other) {
   if (other->segment)
      put_byte(code, other->segment);
   if (other->has_short_address)
      put_byte(code, PREFIX_SHORT_ADDRESS);
}

static void put_fields(Assembler *code, UInt top, UInt middle, UInt bottom) {
   put_byte(code, top << 6 | (middle & 7) << 3 | (bottom & 7));
}

static void put_operands(Assembler *code, UInt reg, const Operand *other) {
   enum { NO_INDEX = 4, HAS_SIB = 4, NEEDS_DISPLACEMENT = 5, DIRECT = 3 };
   if (is_direct(*other)) {
      put_fields(code, DIRECT, reg, other->reg);
      return;
   }
   MemoryOperand address = other->address;
   Bool has_base = address.base != NO_REGISTER;
   UInt base = has_base ? address.base & 7 : NEEDS_DISPLACEMENT;
   UInt length = !has_base || !is_small(address.displacement)         ? 4
                 : address.displacement || base == NEEDS_DISPLACEMENT ? 1
                                                                      : 0;
   UInt mode = !has_base ? 0 : length == 4 ? 2 : length;
   if (address.index != NO_REGISTER || base == HAS_SIB || !has_base) {
      put_fields(code, mode, reg, HAS_SIB);
      put_fields(code, address.scale, address.index == NO_REGISTER ? NO_INDEX : address.index,
                 base);
   } else {
      put_fields(code, mode, reg, base);
   }
   put_number(code, address.displacement, length);
}

void put_instruction(Assembler *code, UInt opcode, UInt size, UInt reg, Operand other) {
   UInt rex = extension_bits(reg, &other) | (size == 8) * REX_W;
   put_address_prefixes(code, &other);
   if (size == 2)
      put_byte(code, PREFIX_16_BITS);
   /* With no REX, bytes 4 to 7 would be AH to BH. */
   if (rex || (size == 1 && (reg >= RSP || (is_direct(other) && other.reg >= RSP))))
      put_byte(code, PREFIX_REX | rex);
   if (opcode > 0xFF)
      put_byte(code, 0x0F);
   put_byte(code, opcode);
   put_operands(code, reg, &other);
}

void put_avx(Assembler *code, UInt opcode, UInt reg, UInt second, Operand other) {
   enum { LONG_FORM = 0xC4, SHORT_FORM = 0xC5 };
   UInt escape = opcode >> 8 & 0xFF;
   UInt map = escape == 0x0F ? 1 : escape == 0x38 ? 2 : 3;
   UInt bits = extension_bits(reg, &other);
   UInt last = (~second & 0xF) << 3 | (opcode >> 16 & 3);
   put_address_prefixes(code, &other);
   if (map == 1 && !(bits & ~REX_R) && !(opcode & WITH_W)) {
      put_byte(code, SHORT_FORM);
      put_byte(code, !bits << 7 | last);
   } else {
      put_byte(code, LONG_FORM);
      put_byte(code, (~bits & 7) << 5 | map);
      put_byte(code, ((opcode & WITH_W) != 0) << 7 | last);
   }
   put_byte(code, opcode);
   put_operands(code, reg, &other);
}

void put_arithmetic(Assembler *code, UInt operation, UInt size, Operand target, Int constant) {
   Bool has_one_byte = size == 1 || is_small(constant);
   UInt opcode = size == 1      ? OP_ARITHMETIC_BYTE
                 : has_one_byte ? OP_ARITHMETIC_SMALL
                                : OP_ARITHMETIC;
   put_instruction(code, opcode, size, operation, target);
   put_number(code, constant, has_one_byte ? 1 : size == 2 ? 2 : 4);
}

void put_with_register(Assembler *code, UInt opcode, UInt reg) {
   if (reg >= 8)
      put_byte(code, PREFIX_REX | REX_B);
   put_byte(code, opcode | (reg & 7));
}

void put_constant(Assembler *code, UInt target, ULong value) {
   if (value >> 32 == 0) {
      put_with_register(code, OP_SET_REGISTER, target);
      put_number(code, value, 4);
   } else if ((Long)value == (Int)value) {
      put_stored_constant(code, direct(target), 8, (Int)value);
   } else {
      put_byte(code, PREFIX_REX | REX_W | high_bit(target) * REX_B);
      put_byte(code, OP_SET_REGISTER | (target & 7));
      put_number(code, value, 8);
   }
}

void put_stored_constant(Assembler *code, Operand target, UInt size, Int value) {
   put_sized(code, OP_STORE_CONSTANT, size, 0, target);
   put_number(code, value, size < 4 ? size : 4);
}

void put_push(Assembler *code, Int value) {
   put_byte(code, is_small(value) ? OP_PUSH_SMALL : OP_PUSH_CONSTANT);
   put_number(code, value, is_small(value) ? 1 : 4);
}

void put_jump(Assembler *code, Condition condition) {
   if (condition != ALWAYS)
      put_byte(code, OP_JUMP_IF >> 8);
   put_byte(code, condition == ALWAYS ? OP_JUMP : OP_JUMP_IF | condition);
   put_number(code, 0, sizeof(Int));
}

void aim_jump(UChar *end_of_jump, const UChar *target) {
   Int distance = (Int)(target - end_of_jump);
   __builtin_memcpy(end_of_jump - sizeof distance, &distance, sizeof distance);
}

UChar *begin_skip(Assembler *code, Condition condition) {
   put_byte(code, OP_JUMP_IF_SHORT | condition);
   put_byte(code, 0);
   return code->next;
}

void end_skip(const Assembler *code, UChar *skip) { skip[-1] = code->next - skip; }
