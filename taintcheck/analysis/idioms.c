/* Searches a function's steps for single instructions and short sequences. */
#include "analysis/idioms.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "amd64/patterns.h"
#include "amd64/roundings.h"
#include "analysis/model.h"
#include "objects/sweep.h"

static Bool has_step(const Analysis *code, Bool (*is_wanted)(const Instruction *found)) {
   FOR_EACH_STEP(step, code) {
      if (is_wanted(&step->instruction))
         return True;
   }
   return False;
}

/* For questions that are asked at many of a function's instructions. */
static Bool remembered(const FunctionShape *function, UInt question,
                       Bool (*is_wanted)(const Instruction *found)) {
   FunctionShape *shape = (FunctionShape *)function;
   if (!(shape->asked >> question & 1))
      shape->answers |= has_step(code_of(function), is_wanted) << question;
   shape->asked |= 1 << question;
   return shape->answers >> question & 1;
}

enum { MAKES_CALLS, LOADS_THREAD_POINTER };

Bool makes_calls(const FunctionShape *function) {
   return remembered(function, MAKES_CALLS, is_call);
}

static Bool is_load_of_thread_pointer(const Instruction *found) {
   return loads_thread_word(found, 0);
}

Bool loads_thread_pointer(const FunctionShape *function) {
   return remembered(function, LOADS_THREAD_POINTER, is_load_of_thread_pointer);
}

static void note_canary_store(const Sweep *sweep, Canary *canary) {
   const MemoryOperand *address = &sweep->instruction.address;
   FrameRule rule;
   if (sweep->instruction.opcode != OP_STORE || address->index != NO_REGISTER ||
       (address->base != RSP && address->base != RBP) || !frame_rule_at(sweep->ip, &rule))
      return;
   if (rule.cfa_kind == (address->base == RSP ? CFA_FROM_RSP : CFA_FROM_RBP))
      *canary = (Canary){address->displacement - rule.cfa_offset, sizeof(Addr), sweep->ip};
}

Bool find_canary(const FunctionShape *function, Canary *canary) {
   enum { FARTHEST = 256 };
   for (Sweep sweep = sweep_over(function->start, function->end);
        next_instruction(&sweep) && sweep.ip < function->start + FARTHEST;) {
      if (!loads_thread_word(&sweep.instruction, CANARY_OFFSET))
         continue;
      if (next_instruction(&sweep))
         note_canary_store(&sweep, canary);
      return True;
   }
   return False;
}

Bool is_in_block_store(const FunctionShape *function, Addr ip) {
   enum { LONGEST_FINISH = 48 };
   const Analysis *code = code_of(function);
   for (const Step *step = step_from(code, ip - LONGEST_FINISH);
        step < end_of_steps(code) && step->ip <= ip; step++) {
      UInt opcode = step->instruction.opcode | 1;
      if (step->instruction.prefix == PREFIX_REP && (opcode == OP_MOVS || opcode == OP_STOS))
         return True;
   }
   return False;
}

/* All within a few instructions, and with no call or branch between them. */
static Bool has_copies_of_saved_registers(const FunctionShape *function) {
   enum { WANTED = 1 << RBX | 1 << R12 | 1 << R13 | 1 << R14 | 1 << R15, LONGEST_GAP = 8 };
   UInt copied = 0, gap = 0;
   for (Sweep sweep = sweep_over(function->start, function->end);
        copied != WANTED && next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      UInt source = register_copied_by(found);
      if (source != NO_REGISTER && (WANTED >> source & 1)) {
         copied |= 1U << source;
         gap = 0;
      } else if (++gap > LONGEST_GAP || is_call(found) || is_conditional_jump(found)) {
         copied = 0;
      }
   }
   return copied == WANTED;
}

Bool copies_callee_saved_registers(const FunctionShape *function) {
   const Analysis *code = code_of(function);
   FOR_EACH_STEP(step, code) {
      const Instruction *found = &step->instruction;
      const FunctionShape *callee =
         found->opcode == OP_CALL ? function_at(target_of(found, step->ip)) : NULL;
      if (callee && has_copies_of_saved_registers(callee))
         return True;
   }
   return has_copies_of_saved_registers(function);
}

/* Whether the nearest step in that direction to change the register adds a constant to it. */
static Bool is_raised_beside(const Analysis *analysis, const Step *step, UInt reg, Int direction) {
   const Block *block = &analysis->blocks[step->block];
   for (step += direction; step >= block->first && step <= block->last; step += direction) {
      const Instruction *found = &step->instruction;
      if (registers_changed_by(found) >> reg & 1)
         return found->opcode == OP_ADD_TO_RAX || found->opcode == OP_LEA ||
                ((found->opcode | 2) == OP_ARITHMETIC_SMALL && (found->reg & 7) != GROUP_AND) ||
                found->opcode == OP_ADD || found->opcode == OP_ADD_STORE;
   }
   return False;
}

Bool rounds_up_to_16(const FunctionShape *function) {
   const Analysis *analysis = analysis_of(function);
   FOR_EACH_STEP(step, analysis) {
      UInt reg = step->instruction.direct;
      if (step > analysis->steps && rounds_down_to_16(&step->instruction) &&
          register_rounded_at(step[-1].ip, step->ip) == NO_REGISTER &&
          (is_raised_beside(analysis, step, reg, -1) || is_raised_beside(analysis, step, reg, 1)))
         return True;
   }
   return False;
}

Bool is_in_loop(Addr ip) {
   const FunctionShape *function = function_at(ip);
   const Analysis *analysis = function ? analysis_of(function) : NULL;
   const Step *step = analysis && analysis->is_understood ? step_at(analysis, ip) : NULL;
   return !step || analysis->blocks[step->block].loop;
}

Addr next_call(const FunctionShape *function, Addr ip) {
   const Analysis *code = code_of(function);
   for (const Step *step = step_at(code, ip); step; step = next_step(code, step))
      if (is_call(&step->instruction))
         return step->ip;
   return ip;
}

Bool returns_before_a_call(const FunctionShape *function, Addr ip) {
   const Analysis *code = code_of(function);
   for (const Step *step = step_at(code, ip); step && !is_call(&step->instruction);
        step = next_step(code, step))
      if (is_return(&step->instruction))
         return True;
   return False;
}

static Bool is_returned_from(const Analysis *analysis, const Step *load) {
   for (const Step *step = next_step(analysis, load); step; step = next_step(analysis, step)) {
      const Instruction *found = &step->instruction;
      if (is_return(found))
         return True;
      if (is_call(found) ||
          (found->reg == RAX && (found->opcode == OP_LOAD || found->opcode == OP_LEA)))
         return False;
   }
   return False;
}

Bool returns_from_frame(const FunctionShape *function, Long start, Long end) {
   const Analysis *analysis = analysis_of(function);
   FrameUses uses = uses_between(function, start, end);
   FOR_EACH_USE(use, uses) {
      const Step *step = step_at(analysis, use->ip);
      if (use->is_direct && step->instruction.opcode == OP_LOAD && step->instruction.reg == RAX &&
          is_returned_from(analysis, step))
         return True;
   }
   return False;
}

/* The fast selector always compares with `cmp`. */
static Bool compares_like_a_switch(const Instruction *found) {
   return subtracts_constant(found) || found->opcode == OP_TEST_BYTE || found->opcode == OP_TEST;
}

/* The slow selector takes over the compiler's basic block, which goes on past calls, from its start
   up to an instruction that the fast one cannot make. So the prologue's load of the canary says
   nothing of what follows. */
Bool is_from_slow_selector(const FunctionShape *function, Addr start, Addr ip) {
   enum { FARTHEST = 4096 };
   const Analysis *code = code_of(function);
   const Step *first = step_at(code, start);
   Bool has_compared = False;
   for (const Step *step = first; step; step = next_step(code, step)) {
      const Instruction *found = &step->instruction;
      if (step->ip > ip && step->is_label)
         return False;
      if ((found->opcode >= OP_FIRST_X87 && found->opcode <= OP_LAST_X87) ||
          (has_compared && is_conditional_jump(found)) || step - first == FARTHEST ||
          (found->is_from_thread_pointer &&
           (found->address.displacement != CANARY_OFFSET || step->ip > ip)))
         return True;
      if (is_jump(found) || is_return(found))
         return False;
      Bool is_move = found->opcode >= OP_STORE_BYTE && found->opcode <= OP_LOAD;
      has_compared = compares_like_a_switch(found) || (has_compared && is_move);
   }
   return False;
}

void list_instructions(const FunctionShape *part,
                       void (*visit)(Addr ip, const Instruction *found)) {
   for (Sweep sweep = sweep_over(part->start, part->end); next_instruction(&sweep);)
      visit(sweep.ip, &sweep.instruction);
}

Bool goes_to(Addr start, SizeT size, Addr target) {
   for (Sweep sweep = sweep_over(start, start + size); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      if ((found->opcode == OP_CALL || (is_direct_jump(found) && !is_conditional_jump(found))) &&
          target_of(found, sweep.ip) == target)
         return True;
   }
   return False;
}

Bool is_stub(Addr start, SizeT size) {
   for (Sweep sweep = sweep_over(start, start + size); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      if (is_return(found))
         return True;
      if (leaves_straight_line(found) || found->opcode == OP_INDIRECT ||
          (found->has_memory && found->address.base != RBP && found->address.base != RSP))
         return False;
   }
   return False;
}
