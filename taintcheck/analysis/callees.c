/* Looks at a callee's DWARF, its name, or its first instructions. */
#include "analysis/callees.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "amd64/patterns.h"
#include "base/peek.h"
#include "core/redirection.h"
#include "objects/frame_rules.h"
#include "objects/sweep.h"

#include "pub_tool_debuginfo.h"

const FunctionInfo *callee_of(Addr call) {
   Instruction found = instruction_at(call);
   Addr target = found.opcode == OP_CALL ? target_of(&found, call) : 0;
   Object *object = target ? object_at(target) : NULL;
   return object ? function_info_at(object, target) : NULL;
}

/* Where the call leads now, through the PLT or the GOT; 0 if that is not known. */
static Addr final_target(Addr call) {
   Instruction found = instruction_at(call);
   UWord target = 0;
   if (found.opcode != OP_CALL)
      return found.address.base == RIP && read_word(relative_address(&found, call), &target)
                ? target
                : 0;
   target = target_of_stub(target_of(&found, call));
   return target ? target : target_of(&found, call);
}

/* A stub that still leads into its own object's PLT has never run, and the C library constructs
   nothing. */
Bool may_construct_at(Addr call) {
   const FunctionInfo *callee = callee_of(call);
   if (callee)
      return callee->may_construct;
   Addr target = final_target(call);
   FrameRule rule;
   if (!target)
      return True;
   if (is_runtime_code(target) || (frame_rule_at(target, &rule) && rule.cfa_kind == CFA_OTHER))
      return False;
   const HChar *name = NULL;
   return !VG_(get_fnname_no_cxx_demangle)(VG_(current_DiEpoch)(), target, &name, NULL) ||
          (name[0] == '_' && name[1] == 'Z');
}

/* It stops at the first call or jump, so only a short leaf function is known to read few. */
CalleeRegisters registers_of_callee(Addr target) {
   enum { FARTHEST = 128, ALL = 0xFFFF };
   const FunctionShape *callee = function_at(target);
   CalleeRegisters found = {0, ALL};
   for (Sweep sweep = sweep_over(target, callee ? VG_MIN(callee->end, target + FARTHEST) : target);
        next_instruction(&sweep);) {
      const Instruction *next = &sweep.instruction;
      if (is_return(next))
         return found;
      if (is_call(next) || is_jump(next) || is_string_operation(next) || next->opcode == OP_SYSCALL)
         break;
      UInt named = bit_of(next->reg) | bit_of(next->direct) | bit_of(next->address.base) |
                   bit_of(next->address.index) | (next->opcode == OP_UNARY ? bit_of(RDX) : 0);
      found.read |= named & found.kept;
      if (next->opcode == OP_STORE || next->opcode == OP_LOAD || next->opcode == OP_SET_REGISTER ||
          next->opcode == OP_LEA || next->opcode == OP_XOR_STORE)
         found.kept &= ~registers_changed_by(next);
   }
   return (CalleeRegisters){ALL, found.kept};
}
