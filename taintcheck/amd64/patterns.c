/* Matches those sequences against the program's code. */
#include "amd64/patterns.h"

#include "amd64/opcodes.h"
#include "base/peek.h"

#include "pub_tool_libcbase.h"

#define IS_AT(addr, ...) are_at(addr, (const UChar[]){__VA_ARGS__}, sizeof(UChar[]){__VA_ARGS__})

/* rol $51, %rdi; xchg %rbx, %rbx */
const UChar end_of_client_request[] = {0x48, 0xC1, 0xC7, 0x33, 0x48, 0x87, 0xDB};

static Bool are_at(Addr addr, const UChar *bytes, SizeT count) {
   UChar found[LONGEST_INSTRUCTION];
   return peek(addr, found, count) && VG_(memcmp)(found, bytes, count) == 0;
}

Bool starts_frame_pointer_setup(Addr ip) { return IS_AT(ip, 0x55, 0x48, 0x89, 0xE5); }

Bool follows_syscall(Addr ip) { return IS_AT(ip - 2, OP_SYSCALL >> 8, OP_SYSCALL & 0xFF); }

Bool follows_client_request(Addr ip) {
   return are_at(ip - sizeof end_of_client_request, end_of_client_request,
                 sizeof end_of_client_request);
}

Bool follows_call(Addr ip) {
   UChar before[7];
   Instruction found;
   if (!peek(ip - sizeof before, before, sizeof before))
      return False;
   for (UInt length = 2; length <= sizeof before; length++)
      if (decode(before + sizeof before - length, length, &found) && found.length == length &&
          is_call(&found))
         return True;
   return False;
}

/* The prefixes are padding. The second form goes through the GOT. */
Bool follows_call_for_thread_local(Addr ip) {
   return IS_AT(ip - 8, 0x66, 0x66, 0x48, OP_CALL) || IS_AT(ip - 8, 0x66, 0x48, OP_INDIRECT, 0x15);
}

Addr argument_of_call_before(Addr ip) {
   return IS_AT(ip - 12, 0x48, OP_LEA, 0x3D) && IS_AT(ip - 5, OP_CALL)
             ? ip - 5 + *(const Int *)(ip - 9)
             : 0;
}

Long offset_added_after_rbp(Addr ip) {
   UChar code[7];
   Instruction next;
   if (!IS_AT(ip, 0x48, OP_ADD_STORE, 0xE8) || !peek(ip + 3, code, sizeof code) ||
       !decode(code, sizeof code, &next) || !next.is_wide)
      return 0;
   Bool is_on_rax = next.opcode == OP_ARITHMETIC_SMALL && next.direct == RAX;
   if (next.opcode == OP_SUB_FROM_RAX || (is_on_rax && next.reg == GROUP_SUB))
      return -next.constant;
   if (is_on_rax && next.reg == GROUP_ADD)
      return next.constant;
   return next.opcode == OP_LEA && next.address.base == RAX && next.address.index == NO_REGISTER
             ? next.address.displacement
             : 0;
}

Bool loads_thread_word(const Instruction *instruction, Int offset) {
   const MemoryOperand *address = &instruction->address;
   return instruction->is_from_thread_pointer && instruction->opcode == OP_LOAD &&
          address->base == NO_REGISTER && address->index == NO_REGISTER &&
          address->displacement == offset;
}

Addr target_of_stub(Addr ip) {
   if (IS_AT(ip, PREFIX_REP, 0x0F, 0x1E, 0xFA)) /* endbr64 */
      ip += 4;
   ip += IS_AT(ip, PREFIX_REPNE); /* bnd */
   Int distance = 0;
   UWord target = 0;
   return IS_AT(ip, OP_INDIRECT, 0x25) && peek(ip + 2, &distance, sizeof distance) &&
                read_word(ip + 6 + distance, &target)
             ? target
             : 0;
}

UInt register_compared_with_rsp(Addr ip, UInt length) {
   const UChar *code = (const UChar *)ip;
   Instruction found;
   return length == 3 && code[1] == OP_COMPARE_STORE && decode(code, length, &found) &&
                found.is_wide && found.reg == RSP
             ? found.direct
             : NO_REGISTER;
}
