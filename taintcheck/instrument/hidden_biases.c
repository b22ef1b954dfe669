/* Looks for signs of Clang's slow instruction selector. That takes over in blocks with a call that
   may throw, a switch, a thread-local, x87 code or the stack protector's last check. */
#include "instrument/hidden_biases.h"

#include "amd64/opcodes.h"
#include "amd64/patterns.h"
#include "objects/code.h"
#include "objects/dwarf/variables.h"

Bool may_fold_biases(const Run *run) {
   return function_has(function_info_at(run->object, run->ip), FOLDS_WIDE_BIASES);
}

Bool may_negate(Addr ip) {
   Instruction found = instruction_at(ip);
   return found.direct != NO_REGISTER &&
          (found.opcode == OP_XOR_STORE || (found.opcode == OP_UNARY && found.reg == GROUP_NEGATE));
}

static Bool subtracts_constant(const Instruction *found) {
   Bool has_constant = found->opcode >= OP_ARITHMETIC_BYTE && found->opcode <= OP_ARITHMETIC_SMALL;
   return found->opcode == OP_SUB_FROM_AL || found->opcode == OP_SUB_FROM_RAX ||
          (has_constant && found->reg == GROUP_SUB);
}

/* The fast selector always uses `cmp`. */
static Bool compares_like_a_switch(const Instruction *found) {
   return subtracts_constant(found) || found->opcode == OP_TEST_BYTE || found->opcode == OP_TEST;
}

/* Whether a jump leads to an instruction after `from`, and no later than `to`. */
static Bool has_label_within(const FunctionShape *function, Addr from, Addr to) {
   for (Sweep sweep = sweep_of(function); from < to && next_instruction(&sweep);) {
      Addr target = target_of(&sweep.instruction, sweep.ip);
      if (is_jump(&sweep.instruction) && sweep.instruction.opcode != OP_INDIRECT && target > from &&
          target <= to)
         return True;
   }
   return False;
}

/* Whether the compiler's basic block, which goes on past calls, has an instruction that only the
   slow selector emits. That selector takes all from the block's start up to such an instruction, so
   the prologue's load of the canary says nothing of what follows. */
static Bool shows_slow_selector(const Run *run, const FunctionShape *function) {
   Bool has_compared = False;
   for (Sweep sweep = sweep_over(run->start, function->end); next_instruction(&sweep);) {
      const Instruction *found = &sweep.instruction;
      if ((found->opcode >= OP_FIRST_X87 && found->opcode <= OP_LAST_X87) ||
          (has_compared && is_conditional_jump(found)) ||
          (found->is_from_thread_pointer &&
           (found->address.displacement != CANARY_OFFSET || sweep.ip > run->ip)))
         return !has_label_within(function, run->ip, sweep.ip);
      if (is_jump(found) || found->opcode == OP_RETURN)
         return False;
      Bool is_move = found->opcode >= OP_STORE_BYTE && found->opcode <= OP_LOAD;
      has_compared = compares_like_a_switch(found) || (has_compared && is_move);
   }
   return False;
}

IndexKind index_kind_of(const Run *run, IRExpr *value) {
   Int source = register_read_by(run, value);
   IRExpr *expression = definition_of(run, value);
   if (source >= 0)
      return run->index_kinds[register_number(source)];
   if (expression->tag != Iex_Binop)
      return expression->tag == Iex_Load ? INDEX_WIDE : INDEX_PLAIN;
   Instruction found = instruction_at(run->ip);
   return subtracts_constant(&found) ? INDEX_LOWERED : INDEX_WIDE;
}

void look_for_hidden_bias(const Run *run, const Sum *sum, Site *site) {
   if (sum->index_kind == INDEX_PLAIN)
      return;
   /* The fast selector folds `array[index + length]`, whose index is negative. */
   site->may_count_down |= sum->index_kind == INDEX_WIDE;
   const FunctionShape *function = function_at(run->ip);
   site->may_hide_bias |=
      site->kind != AREA_LOCAL || instruction_at(run->ip).opcode == OP_LEA ||
      (function && (function->has_landing_pads || shows_slow_selector(run, function)));
}
