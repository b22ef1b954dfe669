/* Turns checks, calls aside and shadow accesses into loads and stores with telltale
   displacements. */
#include "instrument/lowering.h"

#include "amd64/emit.h"
#include "base/options.h"
#include "check/access.h"
#include "core/syscalls.h"
#include "core/tuning.h"
#include "instrument/builder.h"
#include "marks/address_space.h"

#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

_Static_assert(SHADOW_DISPLACEMENT == MARK_TABLE_SIZE, "GS must reach the table and the shadow");

void lowering_init(void) {
   lowered.is_on = vex_skips_passes =
      options.fast_paths == FAST_PATHS_ALL &&
      !sr_isError(raw_syscall(__NR_arch_prctl, VKI_ARCH_SET_GS, MARK_TABLE, 0, 0));
}

static IRExpr *sum(IRExpr *value, Long constant) {
   return IRExpr_Binop(Iop_Add64, value, word(constant));
}

static Bool is_sum(const IRExpr *expression) {
   return expression->tag == Iex_Binop && expression->Iex.Binop.op == Iop_Add64 &&
          is_word_constant(expression->Iex.Binop.arg2);
}

static Bool is_telltale(Long displacement) {
   return is_in_window(displacement, SHADOW_DISPLACEMENT) ||
          is_in_window(displacement, TABLE_DISPLACEMENT) ||
          is_in_window(displacement, OPERATION_DISPLACEMENT);
}

static void lower_tree(IRExpr *expression);

/* Keeps one of the program's own displacements from looking like ours. */
static IRExpr *disguised(IRExpr *address) {
   lower_tree(address);
   if (!is_sum(address) || !is_telltale(value_of(address->Iex.Binop.arg2)))
      return address;
   return sum(sum(address->Iex.Binop.arg1, value_of(address->Iex.Binop.arg2) - 16 * WINDOW),
              16 * WINDOW);
}

static IRExpr *lowered_address(IRExpr *address, IRType type) {
   address = disguised(address);
   /* VEX does not fold a displacement into a 256-bit access. */
   if (!is_sum(address) || type == Ity_V256)
      return address;
   Long from_table = (Long)(value_of(address->Iex.Binop.arg2) - MARK_TABLE);
   if (!is_in_window(from_table, SHADOW_DISPLACEMENT) && !is_in_window(from_table, 0))
      return address;
   lowered.replacements++;
   return sum(address->Iex.Binop.arg1,
              is_in_window(from_table, 0) ? from_table + TABLE_DISPLACEMENT : from_table);
}

static void lower_trees(IRExpr **expressions) {
   for (; *expressions; expressions++)
      lower_tree(*expressions);
}

static void lower_tree(IRExpr *expression) {
   switch (expression->tag) {
   case Iex_Load:
      expression->Iex.Load.addr =
         lowered_address(expression->Iex.Load.addr, expression->Iex.Load.ty);
      break;
   case Iex_Unop:
      lower_tree(expression->Iex.Unop.arg);
      break;
   case Iex_Binop:
      lower_tree(expression->Iex.Binop.arg1);
      lower_tree(expression->Iex.Binop.arg2);
      break;
   case Iex_Triop: {
      IRTriop *op = expression->Iex.Triop.details;
      lower_trees((IRExpr *[]){op->arg1, op->arg2, op->arg3, NULL});
      break;
   }
   case Iex_Qop: {
      IRQop *op = expression->Iex.Qop.details;
      lower_trees((IRExpr *[]){op->arg1, op->arg2, op->arg3, op->arg4, NULL});
      break;
   }
   case Iex_ITE:
      lower_tree(expression->Iex.ITE.cond);
      lower_tree(expression->Iex.ITE.iftrue);
      lower_tree(expression->Iex.ITE.iffalse);
      break;
   case Iex_CCall:
      lower_trees(expression->Iex.CCall.args);
      break;
   case Iex_GetI:
      lower_tree(expression->Iex.GetI.ix);
      break;
   default:
      break;
   }
}

static IRStmt *operation_store(Operation operation, IRExpr *address, IRExpr *value) {
   lowered.operations[lowered.operation_count] = operation;
   lowered.replacements++;
   return IRStmt_Store(Iend_LE, sum(address, OPERATION_DISPLACEMENT + lowered.operation_count++),
                       value);
}

/* A word that is not 0 exactly when `guard` holds. */
static IRExpr *as_word(IRExpr *guard) {
   if (guard->tag == Iex_Const)
      return word(guard->Iex.Const.con->Ico.U1);
   if (guard->tag != Iex_Binop || guard->Iex.Binop.op != Iop_CmpNE64)
      return IRExpr_Unop(Iop_1Uto64, guard);
   IRExpr *right = guard->Iex.Binop.arg2;
   return is_word_constant(right) && value_of(right) == 0
             ? guard->Iex.Binop.arg1
             : IRExpr_Binop(Iop_Xor64, guard->Iex.Binop.arg1, right);
}

static IRStmt *lowered_call(const IRDirty *call) {
   Operation operation = {OPERATION_CALL, 0, call->cee->addr, value_of(call->args[2]), 0};
   IRExpr *first = call->args[0];
   if (is_sum(first) &&
       value_of(first->Iex.Binop.arg2) >> 30 == value_of(first->Iex.Binop.arg2) >> 63) {
      operation.offset = (Int)value_of(first->Iex.Binop.arg2);
      first = first->Iex.Binop.arg1;
   }
   if (operation.function == access_check && call->guard->tag == Iex_Const) {
      operation.kind = OPERATION_CHECK;
      operation.size = (Int)size_in_shape(operation.constant);
      return operation_store(operation, first, call->args[1]);
   }
   IRExpr *both = IRExpr_Binop(Iop_Add64, first, IRExpr_Binop(Iop_Shl64, call->args[1], byte(0)));
   return operation_store(operation, both, as_word(call->guard));
}

static IRStmt *lowered_statement(IRSB *block, IRStmt *statement) {
   switch (statement->tag) {
   case Ist_WrTmp: {
      IRType type = typeOfIRTemp(block->tyenv, statement->Ist.WrTmp.tmp);
      lowered.uses_vectors |= type > Ity_I128;
      lower_tree(statement->Ist.WrTmp.data);
      break;
   }
   case Ist_Put:
      lower_tree(statement->Ist.Put.data);
      break;
   case Ist_PutI:
      lower_trees(
         (IRExpr *[]){statement->Ist.PutI.details->ix, statement->Ist.PutI.details->data, NULL});
      break;
   case Ist_Store:
      statement->Ist.Store.addr =
         lowered_address(statement->Ist.Store.addr, type_of(block, statement->Ist.Store.data));
      lower_tree(statement->Ist.Store.data);
      break;
   case Ist_StoreG: {
      IRStoreG *store = statement->Ist.StoreG.details;
      lower_trees((IRExpr *[]){store->addr, store->data, store->guard, NULL});
      break;
   }
   case Ist_LoadG: {
      IRLoadG *guarded = statement->Ist.LoadG.details;
      lowered.uses_vectors = True;
      lower_trees((IRExpr *[]){guarded->addr, guarded->alt, guarded->guard, NULL});
      break;
   }
   case Ist_CAS: {
      IRCAS *swap = statement->Ist.CAS.details;
      swap->addr = disguised(swap->addr);
      lower_trees((IRExpr *[]){swap->expdLo, swap->dataLo, swap->expdHi, swap->dataHi, NULL});
      break;
   }
   case Ist_Exit:
      lower_tree(statement->Ist.Exit.guard);
      break;
   case Ist_Dirty: {
      IRDirty *call = statement->Ist.Dirty.details;
      lowered.uses_vectors |=
         call->tmp != IRTemp_INVALID && typeOfIRTemp(block->tyenv, call->tmp) > Ity_I128;
      lower_tree(call->guard);
      lower_trees(call->args);
      if (is_call_aside(call) && lowered.operation_count < MAX_OPERATIONS)
         return lowered_call(call);
      break;
   }
   default:
      break;
   }
   return statement;
}

IRSB *lower_block(IRSB *block) {
   lowered.operation_count = lowered.replacements = 0;
   lowered.uses_vectors = False;
   if (!lowered.is_on)
      return block;
   for (Int index = 0; index < block->stmts_used; index++)
      block->stmts[index] = lowered_statement(block, block->stmts[index]);
   lower_tree(block->next);
   return block;
}
