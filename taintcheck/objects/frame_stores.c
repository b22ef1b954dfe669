/* Knows only the moves with which compilers fill an object. */
#include "objects/frame_stores.h"

#include "amd64/instruction.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

static Bool is_store(UInt opcode) {
   static const UShort stores[] = {0x88,   0x89,   0xC6,   0xC7,   0x0F11,
                                   0x0F13, 0x0F17, 0x0F29, 0x0F7F, 0x0FD6};
   for (UInt index = 0; index < sizeof stores / sizeof *stores; index++)
      if (opcode == stores[index])
         return True;
   return False;
}

/* Returns the instruction's length, or 0 if it is no such store. */
static UInt decode_store(Addr ip, FrameStore *store) {
   Instruction found;
   FrameRule rule;
   if (!decode_access((const UChar *)ip, &found) || !is_store(found.opcode) ||
       found.address.index != NO_REGISTER || (found.address.base | 1) != RBP ||
       !frame_rule_at(ip, &rule))
      return 0;
   Bool is_from_rsp = found.address.base == RSP;
   Long offset = found.address.displacement;
   if (rule.cfa_kind == (is_from_rsp ? CFA_FROM_RSP : CFA_FROM_RBP))
      offset -= rule.cfa_offset;
   else if (is_from_rsp && rule.function->body_offset)
      offset -= rule.function->body_offset;
   else
      return 0;
   *store = (FrameStore){(Int)offset, operand_size(&found)};
   return found.length;
}

static Bool is_readable(const FunctionShape *function) {
   return VG_(am_is_valid_for_client)(
      function->start, function->end - function->start + LONGEST_INSTRUCTION, VKI_PROT_READ);
}

Bool next_frame_store(const FunctionShape *function, Addr *ip, FrameStore *store) {
   if (!is_readable(function))
      return False;
   UInt length = 0;
   while (*ip < function->end && !(length = decode_store(*ip, store)))
      ++*ip;
   *ip += length;
   return length > 0;
}

Bool find_canary(const FunctionShape *function, FrameStore *store) {
   enum { FARTHEST = 256, LOAD_LENGTH = 9, CANARY = 0x28 };
   if (!is_readable(function))
      return False;
   Addr end = VG_MIN(function->end, function->start + FARTHEST);
   for (const UChar *code = (const UChar *)function->start; (Addr)code + LOAD_LENGTH < end; code++)
      if (code[0] == 0x64 && code[2] == 0x8B && code[4] == 0x25 &&
          *(const UInt *)(code + 5) == CANARY) {
         decode_store((Addr)code + LOAD_LENGTH, store);
         return True;
      }
   return False;
}

Bool is_in_block_store(const FunctionShape *function, Addr ip) {
   enum { LONGEST_FINISH = 48, REP = 0xF3, WIDE = 0x48, MOVS = 0xA5, STOS = 0xAB };
   if (!is_readable(function))
      return False;
   const UChar *code = (const UChar *)VG_MAX(function->start, ip - LONGEST_FINISH);
   for (; (Addr)code <= ip; code++) {
      UChar opcode = code[code[1] == WIDE ? 2 : 1] | 1;
      if (code[0] == REP && (opcode == MOVS || opcode == STOS))
         return True;
   }
   return False;
}
