/* The encoding is: prefixes, REX, opcode, ModRM, SIB, displacement. */
#include "objects/instruction.h"

enum { REX_B = 1, REX_X = 2, REX_R = 4, REX_W = 8 };
enum { LOCK = 0xF0, SEGMENT_GS = 0x65, AVX_LONG = 0xC4, AVX_SHORT = 0xC5 };

static Bool takes_operand(UInt opcode) {
   if (opcode > 0xFF)
      return opcode >= 0x0F10 && (opcode & 0xF0) != 0x80 && (opcode & 0xF8) != 0xC8 &&
             opcode != 0x0F38 && opcode != 0x0F3A;
   Bool is_arithmetic = opcode < 0x40 && (opcode & 7) < 4;
   return is_arithmetic || opcode == 0x63 || (opcode >= 0x80 && opcode <= 0x8B) || opcode == 0xC6 ||
          opcode == 0xC7 || opcode == 0xF7 || opcode == 0xFF;
}

static UChar extended(UInt bits, Bool is_high) { return (bits & 7) | is_high << 3; }

/* An AVX prefix holds the others, and the first byte of the opcode. Returns its REX bits. */
static UInt read_avx_prefix(const UChar **next, Instruction *instruction) {
   static const UChar prefixes[] = {0, 0x66, 0xF3, 0xF2};
   const UChar *code = *next;
   Bool is_long = code[0] == AVX_LONG;
   UInt last = code[1 + is_long];
   instruction->prefix = prefixes[last & 3];
   instruction->is_256_bits = (last & 4) != 0;
   instruction->opcode = is_long && (code[1] & 0x1F) != 1 ? 0x0F38 : 0x0F00 | code[2 + is_long];
   *next += 3 + is_long;
   UInt rex = (code[1] ^ 0xFFU) >> 5;
   return is_long ? rex | (last >> 7) * REX_W : rex & REX_R;
}

/* Returns the REX bits. */
static UInt read_opcode(const UChar **position, Instruction *instruction) {
   enum { MOST_PREFIXES = 4 };
   const UChar *next = *position;
   if (*next == AVX_SHORT || *next == AVX_LONG)
      return read_avx_prefix(position, instruction);
   for (; next < *position + MOST_PREFIXES &&
          (*next == 0x66 || *next == 0xF2 || *next == 0xF3 || *next == LOCK || *next == SEGMENT_GS);
        next++)
      if (*next != LOCK && *next != SEGMENT_GS)
         instruction->prefix = *next;
   UInt rex = (*next & 0xF0) == 0x40 ? *next++ : 0;
   instruction->opcode = *next++;
   if (instruction->opcode == 0x0F)
      instruction->opcode = 0x0F00 | *next++;
   *position = next;
   return rex;
}

Bool decode_instruction(const UChar *code, Instruction *instruction) {
   const UChar *next = code;
   *instruction = (Instruction){.address.index = NO_REGISTER};
   UInt rex = read_opcode(&next, instruction);
   instruction->is_wide = (rex & REX_W) != 0;
   if (!takes_operand(instruction->opcode))
      return False;

   UInt modrm = *next++;
   UInt mode = modrm >> 6;
   UInt base = modrm;
   MemoryOperand *address = &instruction->address;
   instruction->reg = extended(modrm >> 3, (rex & REX_R) != 0);
   if (mode != 3 && (modrm & 7) == 4) {
      base = *next++;
      UChar index = extended(base >> 3, (rex & REX_X) != 0);
      address->index = index == 4 ? NO_REGISTER : index;
      address->scale = base >> 6;
   }
   if (mode == 3 || (mode == 0 && (base & 7) == 5))
      return False;
   address->base = extended(base, (rex & REX_B) != 0);
   if (mode == 1) {
      address->displacement = (Int)(*next++ ^ 0x80) - 0x80;
   } else if (mode == 2) {
      __builtin_memcpy(&address->displacement, next, sizeof(Int));
      next += sizeof(Int);
   }
   instruction->end_of_address = next - code;
   return True;
}

UInt operand_size(const UChar *code) {
   Instruction instruction;
   if (!decode_instruction(code, &instruction))
      return 1;
   UInt vector = instruction.is_256_bits ? 32 : 16;
   switch (instruction.opcode) {
   case 0x88:   /* mov */
   case 0xC6:   /* mov immediate */
   case 0x0FB0: /* cmpxchg */
   case 0x0FB6: /* movzx */
   case 0x0FBE: /* movsx */
      return 1;
   case 0x0FB7:
   case 0x0FBF:
      return 2;
   case 0x63: /* movsxd */
      return 4;
   case 0x0F10: /* movups, movss, movsd */
   case 0x0F11:
      return instruction.prefix == 0xF3 ? 4 : instruction.prefix == 0xF2 ? 8 : vector;
   case 0x0F29: /* movaps */
   case 0x0F7F: /* movdqa, movdqu */
      return vector;
   case 0x0F13: /* movlps */
   case 0x0F17: /* movhps */
   case 0x0FD6: /* movq */
   case 0xFF:   /* push */
      return 8;
   default:
      return instruction.is_wide ? 8 : instruction.prefix == 0x66 ? 2 : 4;
   }
}
