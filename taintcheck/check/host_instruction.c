/* The encoding is: prefixes, REX, opcode, ModRM, SIB, displacement. */
#include "check/host_instruction.h"

enum { REX_B = 1, REX_X = 2, REX_R = 4, REX_W = 8 };
enum { LOCK = 0xF0, SEGMENT_GS = 0x65 };

static Bool takes_operand(UInt opcode) {
   if (opcode > 0xFF)
      return opcode >= 0x0F10 && (opcode & 0xF0) != 0x80 && (opcode & 0xF8) != 0xC8 &&
             opcode != 0x0F38 && opcode != 0x0F3A;
   Bool is_arithmetic = opcode < 0x40 && (opcode & 7) < 4;
   return is_arithmetic || opcode == 0x63 || (opcode >= 0x80 && opcode <= 0x8B) || opcode == 0xC6 ||
          opcode == 0xC7 || opcode == 0xF7 || opcode == 0xFF;
}

static UChar extended(UInt bits, Bool is_high) { return (bits & 7) | is_high << 3; }

Bool decode_host_instruction(const UChar *code, HostInstruction *instruction) {
   const UChar *next = code;
   *instruction = (HostInstruction){.address.index = NO_REGISTER};
   for (; *next == 0x66 || *next == 0xF2 || *next == 0xF3 || *next == LOCK || *next == SEGMENT_GS;
        next++)
      if (*next != LOCK && *next != SEGMENT_GS)
         instruction->prefix = *next;
   UInt rex = (*next & 0xF0) == 0x40 ? *next++ : 0;
   instruction->is_wide = (rex & REX_W) != 0;
   instruction->opcode = *next++;
   if (instruction->opcode == 0x0F)
      instruction->opcode = 0x0F00 | *next++;
   if (!takes_operand(instruction->opcode))
      return False;

   UInt modrm = *next++;
   UInt mode = modrm >> 6;
   UInt base = modrm;
   HostAddress *address = &instruction->address;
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

UInt host_access_size(const UChar *code) {
   HostInstruction instruction;
   if (!decode_host_instruction(code, &instruction))
      return 1;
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
      return instruction.prefix == 0xF3 ? 4 : instruction.prefix == 0xF2 ? 8 : 16;
   case 0xFF: /* push */
      return 8;
   default:
      return instruction.is_wide ? 8 : instruction.prefix == 0x66 ? 2 : 4;
   }
}
