/* The decoder. An instruction is: prefixes, REX, opcode, ModRM, SIB, displacement, constant. */
#include "amd64/instruction.h"

#include "amd64/opcodes.h"

enum { ESCAPE = 0x0F, AVX512 = 0x62, AVX_LONG = 0xC4, AVX_SHORT = 0xC5 };

/* What follows each opcode, sixteen opcodes to a row:
      .  nothing             m  a ModRM operand         r  nothing, and the opcode names a register
      b  a 1-byte constant   B  ModRM, then b           s  as r, then b
      z  a 2- or 4-byte one  Z  ModRM, then z           v  as r, then a constant of up to 8 bytes
      w  a 2-byte one        e  three bytes             t  ModRM, then a constant if it is `test`
      d  a 4-byte distance   a  an 8-byte address       p  it is a prefix       x  it is invalid */
static const HChar one_byte_forms[] = "mmmmbzxxmmmmbzxx"
                                      "mmmmbzxxmmmmbzxx"
                                      "mmmmbzpxmmmmbzpx"
                                      "mmmmbzpxmmmmbzpx"
                                      "xxxxxxxxxxxxxxxx"
                                      "rrrrrrrrrrrrrrrr"
                                      "xxxmppppzZbB...."
                                      "bbbbbbbbbbbbbbbb"
                                      "BZxBmmmmmmmmmmmm"
                                      "..........x....."
                                      "aaaa....bz......"
                                      "ssssssssvvvvvvvv"
                                      "BBw.xxBZe.w..bx."
                                      "mmmmxxx.mmmmmmmm"
                                      "bbbbbbbbddxb...."
                                      "p.pp..tt......mm";
static const HChar two_byte_forms[] = "mmmmx.....x.xm.B"
                                      "mmmmmmmmmmmmmmmm"
                                      "mmmmxxxxmmmmmmmm"
                                      "......x.xxxxxxxx"
                                      "mmmmmmmmmmmmmmmm"
                                      "mmmmmmmmmmmmmmmm"
                                      "mmmmmmmmmmmmmmmm"
                                      "BBBBmmm.mmxxmmmm"
                                      "dddddddddddddddd"
                                      "mmmmmmmmmmmmmmmm"
                                      "...mBmxx...mBmmm"
                                      "mmmmmmmmmmBmmmmm"
                                      "mmBmBBBmrrrrrrrr"
                                      "mmmmmmmmmmmmmmmm"
                                      "mmmmmmmmmmmmmmmm"
                                      "mmmmmmmmmmmmmmmm";

typedef struct {
   const UChar *code;
   UInt used, room; /* `used` may pass `room`, and the bytes there read as 0 */
   UInt rex;
} Reader;

static UInt take(Reader *reader) {
   return reader->used++ < reader->room ? reader->code[reader->used - 1] : 0;
}

static Long take_number(Reader *reader, UInt size) {
   ULong bits = 0;
   for (UInt index = 0; index < size; index++)
      bits |= (ULong)take(reader) << 8 * index;
   return size ? (Long)(bits << (64 - 8 * size)) >> (64 - 8 * size) : 0;
}

static UInt opcode_in_map(UInt map, UInt byte) {
   return (map == 1 ? 0x0F00 : map == 3 ? 0x3A00 : 0x3800) | byte;
}

/* A vector prefix holds the REX bits, inverted, and stands for the other prefixes and the
   escape. */
static UInt take_vector_opcode(Reader *reader, UInt kind, Instruction *instruction) {
   static const UChar prefixes[] = {0, PREFIX_16_BITS, PREFIX_REP, PREFIX_REPNE};
   UInt first = take(reader);
   UInt second = kind == AVX_SHORT ? first : take(reader);
   reader->rex = (first ^ 0xFF) >> 5;
   reader->rex = kind == AVX_SHORT ? reader->rex & REX_R : reader->rex | (second >> 7) * REX_W;
   instruction->prefix = prefixes[second & 3];
   instruction->is_avx512 = kind == AVX512;
   instruction->is_256_bits = kind == AVX512 ? (take(reader) >> 5 & 3) == 1 : (second & 4) != 0;
   return opcode_in_map(kind == AVX_SHORT ? 1 : first & 7, take(reader));
}

static UInt take_opcode(Reader *reader, Instruction *instruction) {
   UInt byte = take(reader);
   for (; one_byte_forms[byte] == 'p'; byte = take(reader)) {
      instruction->is_from_thread_pointer |= byte == PREFIX_FS;
      if (byte == PREFIX_16_BITS || byte == PREFIX_REP || byte == PREFIX_REPNE)
         instruction->prefix = byte;
   }
   if (byte == AVX_SHORT || byte == AVX_LONG || byte == AVX512)
      return take_vector_opcode(reader, byte, instruction);
   instruction->has_rex = (byte & 0xF0) == PREFIX_REX;
   if (instruction->has_rex) {
      reader->rex = byte;
      byte = take(reader);
   }
   if (byte != ESCAPE)
      return byte;
   byte = take(reader);
   return byte == 0x38 || byte == 0x3A ? byte << 8 | take(reader) : opcode_in_map(1, byte);
}

static UChar register_in(const Reader *reader, UInt field, UInt rex_bit) {
   return (field & 7) | (reader->rex & rex_bit ? 8 : 0);
}

static void take_operands(Reader *reader, Instruction *instruction) {
   enum { NO_DISPLACEMENT, SHORT_DISPLACEMENT, LONG_DISPLACEMENT, TWO_REGISTERS };
   MemoryOperand *address = &instruction->address;
   UInt modrm = take(reader);
   UInt mode = modrm >> 6;
   instruction->reg = register_in(reader, modrm >> 3, REX_R);
   if (mode == TWO_REGISTERS) {
      instruction->direct = register_in(reader, modrm, REX_B);
      return;
   }
   Bool has_sib = (modrm & 7) == RSP;
   UInt base = has_sib ? take(reader) : modrm;
   if (has_sib && register_in(reader, base >> 3, REX_X) != RSP) {
      address->index = register_in(reader, base >> 3, REX_X);
      address->scale = base >> 6;
   }
   Bool has_base = mode != NO_DISPLACEMENT || (base & 7) != RBP;
   address->base = has_base ? register_in(reader, base, REX_B) : has_sib ? NO_REGISTER : RIP;
   address->displacement = (Int)take_number(reader, mode == SHORT_DISPLACEMENT               ? 1
                                                    : mode == LONG_DISPLACEMENT || !has_base ? 4
                                                                                             : 0);
   instruction->has_memory = True;
}

static UInt size_of_constant(HChar form, const Instruction *instruction) {
   UInt word = instruction->prefix == PREFIX_16_BITS && !instruction->is_wide ? 2 : 4;
   switch (form) {
   case 'b':
   case 'B':
   case 's':
      return 1;
   case 'w':
      return 2;
   case 'e':
      return 3;
   case 'd':
      return 4;
   case 'a':
      return 8;
   case 'z':
   case 'Z':
      return word;
   case 'v':
      return instruction->is_wide ? 8 : word;
   case 't':
      return (instruction->reg & 6) != GROUP_TEST ? 0 : instruction->opcode == OP_UNARY ? word : 1;
   default:
      return 0;
   }
}

static HChar form_of(UInt opcode) {
   if (opcode >> 8 > ESCAPE)
      return opcode >> 8 == 0x3A ? 'B' : 'm';
   return (opcode >> 8 ? two_byte_forms : one_byte_forms)[opcode & 0xFF];
}

Bool decode(const UChar *code, SizeT room, Instruction *instruction) {
   Reader reader = {code, 0, room < LONGEST_INSTRUCTION ? room : LONGEST_INSTRUCTION, 0};
   *instruction = (Instruction){
      .reg = NO_REGISTER, .direct = NO_REGISTER, .address = {NO_REGISTER, NO_REGISTER, 0, 0}};
   instruction->opcode = take_opcode(&reader, instruction);
   instruction->is_wide = (reader.rex & REX_W) != 0;
   HChar form = form_of(instruction->opcode);
   if (form == 'm' || form == 'B' || form == 'Z' || form == 't') {
      take_operands(&reader, instruction);
   } else if (form == 'r' || form == 's' || form == 'v') {
      instruction->reg = register_in(&reader, instruction->opcode, REX_B);
      instruction->opcode &= ~7U;
   } else if ((instruction->opcode & ~7U) == OP_NOP &&
              register_in(&reader, instruction->opcode, REX_B) != RAX) {
      instruction->direct = register_in(&reader, instruction->opcode, REX_B);
      instruction->reg = RAX;
      instruction->opcode = OP_EXCHANGE;
   }
   instruction->end_of_address = reader.used;
   instruction->constant = take_number(&reader, size_of_constant(form, instruction));
   instruction->length = reader.used;
   return form != 'x' && form != 'p' && reader.used <= reader.room;
}

Bool decode_access(const UChar *code, Instruction *instruction) {
   return decode(code, LONGEST_INSTRUCTION, instruction) && instruction->address.base <= R15 &&
          instruction->opcode != OP_LEA && instruction->opcode != OP_LONG_NOP;
}

UInt operand_size(const Instruction *instruction) {
   UInt vector = instruction->is_256_bits ? 32 : 16;
   switch (instruction->opcode) {
   case OP_ARITHMETIC_BYTE:
   case OP_TEST_BYTE:
   case OP_STORE_BYTE:
   case OP_LOAD_BYTE:
   case OP_STORE_CONSTANT_BYTE:
   case OP_UNARY_BYTE:
   case OP_COMPARE_AND_SWAP_BYTE:
   case OP_ZERO_EXTEND_BYTE:
   case OP_SIGN_EXTEND_BYTE:
      return 1;
   case OP_ZERO_EXTEND_SHORT:
   case OP_SIGN_EXTEND_SHORT:
      return 2;
   case OP_SIGN_EXTEND:
      return 4;
   case OP_LOAD_VECTOR:
   case OP_STORE_VECTOR:
      return instruction->prefix == PREFIX_REP     ? 4
             : instruction->prefix == PREFIX_REPNE ? 8
                                                   : vector;
   case OP_LOAD_ALIGNED:
   case OP_STORE_ALIGNED:
   case OP_LOAD_INTEGERS:
   case OP_STORE_INTEGERS:
      return vector;
   case OP_LOAD_LOW_HALF:
   case OP_STORE_LOW_HALF:
   case OP_LOAD_HIGH_HALF:
   case OP_STORE_HIGH_HALF:
   case OP_STORE_VECTOR_WORD:
   case OP_INDIRECT:
      return 8;
   default:
      return instruction->is_wide ? 8 : instruction->prefix == PREFIX_16_BITS ? 2 : 4;
   }
}

Bool is_deliberate_trap(const Instruction *instruction) {
   return instruction->opcode == OP_UNDEFINED || instruction->opcode == OP_UNDEFINED_1;
}

Bool is_push(const Instruction *instruction) {
   UInt opcode = instruction->opcode;
   return opcode == OP_PUSH || (opcode | 2) == OP_PUSH_SMALL ||
          (opcode == OP_INDIRECT && (instruction->reg & 7) == GROUP_PUSH);
}

Bool is_call(const Instruction *instruction) {
   return instruction->opcode == OP_CALL ||
          (instruction->opcode == OP_INDIRECT && (instruction->reg & 7) == GROUP_CALL);
}

Bool is_conditional_jump(const Instruction *instruction) {
   UInt family = instruction->opcode & ~0xFU;
   return family == OP_JUMP_IF_SHORT || family == OP_JUMP_IF;
}

Bool is_direct_jump(const Instruction *instruction) {
   return is_conditional_jump(instruction) || instruction->opcode == OP_JUMP ||
          instruction->opcode == OP_JUMP_SHORT;
}

Bool is_return(const Instruction *instruction) {
   return instruction->opcode == OP_RETURN || instruction->opcode == OP_RETURN_AND_POP;
}

Bool is_jump(const Instruction *instruction) {
   return is_direct_jump(instruction) ||
          (instruction->opcode == OP_INDIRECT && (instruction->reg & 7) == GROUP_JUMP);
}
