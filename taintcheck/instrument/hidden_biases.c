/* Looks for signs of Clang's slow instruction selector. That takes over in blocks with a call that
   may throw, a switch, a thread-local, x87 code or the stack protector's last check. */
#include "instrument/hidden_biases.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "analysis/idioms.h"
#include "objects/dwarf/variables.h"

Bool may_fold_biases(const Run *run) {
   return function_has(function_info_at(run->object, run->ip), FOLDS_WIDE_BIASES);
}

Bool may_negate(Addr ip) {
   Instruction found = instruction_at(ip);
   return found.direct != NO_REGISTER &&
          (found.opcode == OP_XOR_STORE || (found.opcode == OP_UNARY && found.reg == GROUP_NEGATE));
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
   site->may_hide_bias |= site->kind != AREA_LOCAL || instruction_at(run->ip).opcode == OP_LEA ||
                          (function && (function->has_landing_pads ||
                                        is_from_slow_selector(function, run->start, run->ip)));
}
