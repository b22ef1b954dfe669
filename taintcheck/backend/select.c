/* Instruction selection: turns a block of flat IR into the back end's operations, in one pass over
   its statements. */
#include "backend/select.h"

#include "amd64/registers.h"
#include "backend/backend.h"
#include "backend/checks.h"
#include "backend/conditions.h"
#include "backend/flags.h"
#include "backend/helper_calls.h"
#include "backend/integers.h"
#include "backend/ir_ops.h"
#include "backend/memory.h"
#include "backend/state.h"
#include "backend/trace_selection.h"
#include "backend/trace_stack.h"
#include "backend/validity_steps.h"
#include "backend/vectors.h"
#include "core/flag_recipes.h"
#include "marks/address_space.h"

#include "libvex_trc_values.h"

static BlockSetting setting;
static const IRTypeEnv *types;
static Pair *temps;
static Addr instruction_ip, next_ip;

void begin_selection(const BlockSetting *chosen) {
   setting = *chosen;
   next_ip = 0;
   begin_operations(setting.is_trace);
   forget_checks();
   forget_shadow();
   begin_integers();
   begin_validity_steps();
   begin_state(setting.ip, &setting.ahead, setting.updates);
}

static Pair single(Value value) { return (Pair){value, NO_VALUE}; }

static Pair unknown(void) {
   is_beyond_us = True;
   return single(ZERO);
}

static Pair select_constant(const IRConst *constant) {
   switch (constant->tag) {
   case Ico_U1:
      return single(make_constant(constant->Ico.U1 & 1));
   case Ico_U8:
      return single(make_constant(constant->Ico.U8));
   case Ico_U16:
      return single(make_constant(constant->Ico.U16));
   case Ico_U32:
      return single(make_constant(constant->Ico.U32));
   case Ico_U64:
      return single(make_constant((Long)constant->Ico.U64));
   case Ico_V128:
      return single(make_vector_constant(constant->Ico.V128));
   case Ico_V256: {
      Value low = make_vector_constant(constant->Ico.V256 & 0xFFFF);
      return (Pair){low, make_vector_constant(constant->Ico.V256 >> 16)};
   }
   default:
      return unknown();
   }
}

static Pair pair_of(const IRExpr *atom) {
   return atom->tag == Iex_RdTmp   ? temps[atom->Iex.RdTmp.tmp]
          : atom->tag == Iex_Const ? select_constant(atom->Iex.Const.con)
          : atom->tag == Iex_GSPTR ? single(GUEST_STATE)
                                   : unknown();
}

static Value value_in(const IRExpr *atom) { return pair_of(atom).low; }

static UInt size_of_atom(const IRExpr *atom) {
   return sizeofIRType(atom->tag == Iex_RdTmp ? types->types[atom->Iex.RdTmp.tmp]
                                              : typeOfIRConst(atom->Iex.Const.con));
}

static Bool needs_vector(IRType type) { return type > Ity_I128; }

static Pair select_load(IRType type, Value address) {
   if (type != Ity_V256)
      return single(add_load(address, 0, sizeofIRType(type), needs_vector(type)));
   Value low = add_load(address, 0, 16, True);
   return (Pair){low, add_load(address, 16, 16, True)};
}

static void select_store(Value address, Pair value, UInt size) {
   add_store(address, 0, without_extension(value.low, size), VG_MIN(size, 16));
   if (size == 32)
      add_store(address, 16, value.high, 16);
}

static Pair select_get(Int offset, IRType type) {
   if (type != Ity_V256)
      return single(get_state(offset, sizeofIRType(type), needs_vector(type)));
   Value low = get_state(offset, 16, True);
   return (Pair){low, get_state(offset + 16, 16, True)};
}

static void select_put(Int offset, Pair value, UInt size) {
   put_state(offset, VG_MIN(size, 16), value.low);
   if (size == 32)
      put_state(offset + 16, 16, value.high);
}

static Pair select_op(IROp op, UInt count, IRExpr *const *atoms) {
   Pair operands[4] = {0};
   for (UInt index = 0; index < count; index++)
      operands[index] = pair_of(atoms[index]);
   if (is_beyond_us)
      return unknown();
   /* The stack needs no mask to lie within the shadow. */
   if (is_in_trace && op == Iop_And64 && is_from_stack_pointer(operands[0].low) &&
       is_constant(operands[1].low) && constant_in(operands[1].low) == HEAP_END - 1)
      return operands[0];
   Pair result = select_integer_op(op, operands);
   if (!result.low)
      result = select_vector_op(op, operands, count);
   return result.low ? result : unknown();
}

static Pair select_choice(const IRExpr *choice, IRType type) {
   Value truth = value_in(choice->Iex.ITE.cond);
   Pair if_true = pair_of(choice->Iex.ITE.iftrue), if_false = pair_of(choice->Iex.ITE.iffalse);
   Value low = make_choice(truth, if_true.low, if_false.low);
   Bool has_halves = type == Ity_V256 || type == Ity_I128;
   return (Pair){low, has_halves ? make_choice(truth, if_true.high, if_false.high) : NO_VALUE};
}

typedef struct {
   Value values[MOST_ARGUMENTS];
} Arguments;

static Arguments select_arguments(IRExpr *const *atoms) {
   Arguments arguments = {0};
   for (UInt index = 0; atoms[index]; index++) {
      if (index == MOST_ARGUMENTS) {
         unknown();
         break;
      }
      arguments.values[index] = value_in(atoms[index]);
   }
   return arguments;
}

static Value finish_call(Operation *call, const IRCallee *callee, const Arguments *arguments) {
   __builtin_memcpy(call->arguments, arguments->values, sizeof call->arguments);
   call->constant = (Long)callee->addr;
   return value_made_by(call);
}

static Value select_pure_call(const IRCallee *callee, IRExpr *const *atoms) {
   Arguments arguments = select_arguments(atoms);
   Value test =
      callee->addr == amd64g_calculate_condition ? make_flag_test(arguments.values) : NO_VALUE;
   return test ? test : finish_call(add_operation(DO_PURE_CALL, 8), callee, &arguments);
}

static Pair select_expression(const IRExpr *expression, IRType type) {
   switch (expression->tag) {
   case Iex_Get:
      return select_get(expression->Iex.Get.offset, type);
   case Iex_Load:
      return select_load(type, value_in(expression->Iex.Load.addr));
   case Iex_Unop:
      return select_op(expression->Iex.Unop.op, 1, &expression->Iex.Unop.arg);
   case Iex_Binop:
      return select_op(expression->Iex.Binop.op, 2,
                       (IRExpr *[]){expression->Iex.Binop.arg1, expression->Iex.Binop.arg2});
   case Iex_Triop: {
      const IRTriop *op = expression->Iex.Triop.details;
      return select_op(op->op, 3, (IRExpr *[]){op->arg1, op->arg2, op->arg3});
   }
   case Iex_Qop: {
      const IRQop *op = expression->Iex.Qop.details;
      return select_op(op->op, 4, (IRExpr *[]){op->arg1, op->arg2, op->arg3, op->arg4});
   }
   case Iex_ITE:
      return select_choice(expression, type);
   case Iex_CCall:
      return single(select_pure_call(expression->Iex.CCall.cee, expression->Iex.CCall.args));
   default:
      return pair_of(expression);
   }
}

static void select_call(const IRDirty *details) {
   Arguments arguments = select_arguments(details->args);
   Value guard = value_in(details->guard);
   Bool is_guarded = !is_constant(guard);
   if (details->cee->name == inline_check_name) {
      select_check(arguments.values, details->mSize);
      return;
   }
   if (details->tmp != IRTemp_INVALID &&
       (is_guarded || guard == ZERO || types->types[details->tmp] > Ity_I64))
      unknown();
   Value memory = is_in_trace && details->mAddr ? value_in(details->mAddr) : NO_VALUE;
   Operation *call = add_helper_call(details, arguments.values, guard, memory);
   if (call)
      finish_call(call, details->cee, &arguments);
   if (call && details->tmp != IRTemp_INVALID)
      temps[details->tmp] = single(value_made_by(call));
}

static void select_swap(const IRCAS *details) {
   Value value = value_in(details->dataLo), expected = value_in(details->expdLo);
   Operation *swap = add_access(DO_SWAP, size_of_atom(details->dataLo), value_in(details->addr), 0);
   swap->first = value;
   swap->second = expected;
   if (is_in_trace)
      add_store_to_trace(swap);
   Operation *old = add_operation(DO_TAKE, 8);
   old->left = value_made_by(swap);
   old->code = RAX;
   temps[details->oldLo] = details->dataHi ? unknown() : single(value_made_by(old));
}

static Bool is_plain_jump(IRJumpKind kind) {
   return kind == Ijk_Boring || kind == Ijk_Call || kind == Ijk_Ret;
}

static UInt reason_for(IRJumpKind kind) {
   switch (kind) {
   case Ijk_Sys_syscall:
      return VEX_TRC_JMP_SYS_SYSCALL;
   case Ijk_ClientReq:
      return VEX_TRC_JMP_CLIENTREQ;
   case Ijk_Yield:
      return VEX_TRC_JMP_YIELD;
   case Ijk_InvalICache:
      return VEX_TRC_JMP_INVALICACHE;
   case Ijk_NoRedir:
      return VEX_TRC_JMP_NOREDIR;
   case Ijk_SigSEGV:
      return VEX_TRC_JMP_SIGSEGV;
   default:
      is_beyond_us |= !is_plain_jump(kind);
      return VEX_TRC_JMP_BORING;
   }
}

static LiveSet needed_for(IRJumpKind kind, Value target) {
   Addr known = is_constant(target) ? constant_in(target) : 0;
   return kind == Ijk_SigSEGV ? unwritten_for_fault(known)
                              : unwritten_for(is_plain_jump(kind) ? known : 0);
}

/* `guard` is NO_VALUE for the last exit. */
static void add_settled_exit(Value guard, IRJumpKind kind, Value target, LiveSet needed) {
   settle_for_exit(needed);
   Operation *exit = add_operation(DO_EXIT, 8);
   exit->first = target;
   if (kind != Ijk_SigSEGV) {
      note_exit_between_checks();
      note_exit_from_quick_block();
   }
   if (guard)
      set_guard(exit, guard);
   if (!setting.may_chain || !is_plain_jump(kind)) {
      exit->code = EXIT_TO_CORE;
      exit->constant = reason_for(kind);
   } else if (kind == Ijk_Call && !guard) {
      exit->code = EXIT_CALL;
      exit->constant = (Long)next_ip;
   } else {
      exit->code = kind == Ijk_Ret && !is_constant(target) ? EXIT_RETURN : EXIT_JUMP;
   }
}

static void add_exit(Value guard, IRJumpKind kind, Value target) {
   add_settled_exit(guard, kind, target, needed_for(kind, target));
}

static void select_exit(const IRStmt *statement) {
   Value guard = value_in(statement->Ist.Exit.guard);
   if (guard == ZERO)
      return;
   if (!is_in_trace)
      add_exit(guard, statement->Ist.Exit.jk, select_constant(statement->Ist.Exit.dst).low);
   else if (statement->Ist.Exit.jk == Ijk_Boring)
      leave_trace_if(guard, statement->Ist.Exit.dst->Ico.U64);
   else
      restart_if(guard);
}

static void note_instruction(const IRStmt *mark) {
   instruction_ip = mark->Ist.IMark.addr;
   next_ip = mark->Ist.IMark.addr + mark->Ist.IMark.len;
}

static void select_statement(const IRStmt *statement) {
   switch (statement->tag) {
   case Ist_NoOp:
      break;
   case Ist_AbiHint:
      select_validity_step(statement, value_in(statement->Ist.AbiHint.base), instruction_ip);
      break;
   case Ist_IMark:
      note_instruction(statement);
      if (is_in_trace)
         begin_instruction_of_trace(instruction_ip);
      break;
   case Ist_WrTmp:
      temps[statement->Ist.WrTmp.tmp] =
         select_expression(statement->Ist.WrTmp.data, types->types[statement->Ist.WrTmp.tmp]);
      break;
   case Ist_Put:
      select_put(statement->Ist.Put.offset, pair_of(statement->Ist.Put.data),
                 size_of_atom(statement->Ist.Put.data));
      break;
   case Ist_Store: {
      Value address = value_in(statement->Ist.Store.addr);
      select_store(address, pair_of(statement->Ist.Store.data),
                   size_of_atom(statement->Ist.Store.data));
      break;
   }
   case Ist_CAS:
      select_swap(statement->Ist.CAS.details);
      break;
   case Ist_MBE:
      add_operation(DO_FENCE, 0);
      break;
   case Ist_Dirty:
      select_call(statement->Ist.Dirty.details);
      break;
   case Ist_Exit:
      select_exit(statement);
      break;
   default:
      unknown();
   }
}

static Int stores_for(LiveSet needed) {
   Int count = needed & ALL_FLAGS ? 2 : 0;
   for (; needed; needed &= needed - 1)
      count++;
   return count;
}

/* Selects all but the jump that ends the block. */
static Ending select_body(const IRSB *block) {
   types = block->tyenv;
   temps = LibVEX_Alloc((types->types_used + 1) * sizeof *temps);
   const IRStmt *last = block->stmts_used ? block->stmts[block->stmts_used - 1] : NULL;
   Bool branches = last && last->tag == Ist_Exit && last->Ist.Exit.jk == Ijk_Boring &&
                   block->jumpkind == Ijk_Boring && block->next->tag == Iex_Const;
   for (Int index = 0; index < block->stmts_used - branches && !is_beyond_us; index++)
      select_statement(block->stmts[index]);
   Ending ending = {.kind = block->jumpkind, .after = next_ip};
   if (is_beyond_us)
      return ending;
   ending.guard = branches ? value_in(last->Ist.Exit.guard) : NO_VALUE;
   ending.if_guard = branches ? select_constant(last->Ist.Exit.dst).low : NO_VALUE;
   ending.target = value_in(block->next);
   return ending;
}

/* Of a conditional jump's two ways, the one that needs fewer registers written goes first. */
static void select_branch(Ending branch) {
   Value targets[] = {branch.if_guard, branch.target};
   LiveSet needed[] = {needed_for(Ijk_Boring, targets[0]), needed_for(Ijk_Boring, targets[1])};
   Bool first = stores_for(needed[1]) < stores_for(needed[0]);
   add_settled_exit(first ? make_negation(branch.guard) : branch.guard, Ijk_Boring, targets[first],
                    needed[first]);
   add_settled_exit(NO_VALUE, Ijk_Boring, targets[!first], needed[!first]);
}

void select_block(const IRSB *block) {
   Ending ending = select_body(block);
   if (ending.guard)
      select_branch(ending);
   else if (!is_beyond_us)
      add_exit(NO_VALUE, ending.kind, ending.target);
}

Ending select_part_of_trace(const IRSB *block) {
   is_beyond_us |= !is_plain_jump(block->jumpkind);
   return select_body(block);
}

void select_around_vex_code(const IRSB *block) {
   settle_state();
   add_operation(DO_VEX_CODE, 0);
   forget_state();
   Value target = get_state(REGISTER(RIP), 8, False);
   for (Int index = 0; index < block->stmts_used; index++)
      if (block->stmts[index]->tag == Ist_IMark)
         note_instruction(block->stmts[index]);
   for (Int index = 0; index < block->stmts_used; index++) {
      const IRStmt *statement = block->stmts[index];
      if (statement->tag != Ist_Exit || !is_plain_jump(statement->Ist.Exit.jk))
         continue;
      Value known = select_constant(statement->Ist.Exit.dst).low;
      add_exit(make_comparison(IF_EQUAL, target, known, 8), Ijk_Boring, known);
   }
   add_exit(NO_VALUE, is_plain_jump(block->jumpkind) ? block->jumpkind : Ijk_Boring,
            block->next->tag == Iex_Const ? value_in(block->next) : target);
}
