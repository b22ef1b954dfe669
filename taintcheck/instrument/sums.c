/* Splits an expression of the decoded IR into the terms of a sum. At this stage each statement is
   still a tree, and a temporary lasts for one instruction. */
#include "instrument/sums.h"

#include "instrument/builder.h"

IRExpr *definition_of(const Run *run, IRExpr *expression) {
   while (expression->tag == Iex_RdTmp && run->definitions[expression->Iex.RdTmp.tmp])
      expression = run->definitions[expression->Iex.RdTmp.tmp];
   return expression;
}

Int register_read_by(const Run *run, IRExpr *expression) {
   expression = definition_of(run, expression);
   return expression->tag == Iex_Get && expression->Iex.Get.ty == Ity_I64 &&
                is_general_register(expression->Iex.Get.offset)
             ? expression->Iex.Get.offset
             : -1;
}

Holding holding_of(const Run *run, IRExpr *expression) {
   expression = definition_of(run, expression);
   if (expression->tag == Iex_Get) {
      Int offset = register_read_by(run, expression);
      if (expression->Iex.Get.offset == REGISTER(FS_CONST))
         return HOLDS_THREAD_POINTER;
      return offset < 0 ? HOLDS_ANYTHING : run->holdings[register_number(offset)];
   }
   if (is_word_constant(expression))
      return value_of(expression) < 0 ? HOLDS_THREAD_OFFSET : HOLDS_ANYTHING;
   if (expression->tag != Iex_Load || expression->Iex.Load.ty != Ity_I64)
      return HOLDS_ANYTHING;
   /* The word at %fs:0 is the thread pointer. */
   Sum address = sum_of(run, expression->Iex.Load.addr);
   if (address.rsp_terms || address.rbp_terms || address.other_terms || address.thread_offset)
      return HOLDS_ANYTHING;
   if (address.thread_pointer)
      return address.constant ? HOLDS_ANYTHING : HOLDS_THREAD_POINTER;
   return HOLDS_THREAD_OFFSET;
}

static void add_other_term(const Run *run, Sum *sum, IRExpr *term) {
   IRExpr *expression = definition_of(run, term);
   Bool is_shifted = expression->tag == Iex_Binop && expression->Iex.Binop.op == Iop_Shl64;
   Int offset = register_read_by(run, is_shifted ? expression->Iex.Binop.arg1 : term);
   sum->other_terms++;
   if (offset >= 0 && run->index_kinds[register_number(offset)] > sum->index_kind)
      sum->index_kind = run->index_kinds[register_number(offset)];
}

static void add_leaf(const Run *run, Sum *sum, IRExpr *term) {
   Int offset = register_read_by(run, term);
   /* The caller evaluates such a term a second time to form an address, so it must not be a
      load. */
   Holding holding = term->tag == Iex_Load ? HOLDS_ANYTHING : holding_of(run, term);
   if (offset == REGISTER(RSP))
      sum->rsp_terms++;
   else if (holding == HOLDS_THREAD_POINTER && !sum->thread_pointer)
      sum->thread_pointer = term;
   else if (holding == HOLDS_THREAD_OFFSET && !sum->thread_offset)
      sum->thread_offset = term;
   else if (offset == REGISTER(RBP))
      sum->rbp_terms++;
   else
      add_other_term(run, sum, term);
   if (offset >= 0 && offset != REGISTER(RSP) && !sum->first_register)
      sum->first_register = term;
}

static Bool is_no_shift(const IRExpr *expression) {
   const IRExpr *amount = expression->Iex.Binop.arg2;
   return expression->Iex.Binop.op == Iop_Shl64 && amount->tag == Iex_Const &&
          amount->Iex.Const.con->Ico.U8 == 0;
}

static void add_terms(const Run *run, Sum *sum, IRExpr *term) {
   IRExpr *expression = definition_of(run, term);
   Bool is_binary = expression->tag == Iex_Binop;
   IRExpr *operand = expression->tag == Iex_Unop && expression->Iex.Unop.op == Iop_32Uto64
                        ? definition_of(run, expression->Iex.Unop.arg)
                        : NULL;
   if (is_word_constant(expression)) {
      sum->constant = (Long)((ULong)sum->constant + value_of(expression));
   } else if (operand && operand->tag == Iex_Const) {
      sum->constant = (Long)((ULong)sum->constant + operand->Iex.Const.con->Ico.U32);
   } else if (is_binary && expression->Iex.Binop.op == Iop_Add64) {
      add_terms(run, sum, expression->Iex.Binop.arg1);
      add_terms(run, sum, expression->Iex.Binop.arg2);
   } else if (is_binary && is_no_shift(expression)) {
      add_terms(run, sum, expression->Iex.Binop.arg1);
   } else if (is_binary && expression->Iex.Binop.op == Iop_Sub64 &&
              is_word_constant(definition_of(run, expression->Iex.Binop.arg2))) {
      add_terms(run, sum, expression->Iex.Binop.arg1);
      sum->constant =
         (Long)((ULong)sum->constant - value_of(definition_of(run, expression->Iex.Binop.arg2)));
   } else {
      add_leaf(run, sum, term);
   }
}

Sum sum_of(const Run *run, IRExpr *expression) {
   Sum sum = {0};
   add_terms(run, &sum, expression);
   /* In `%fs:(%base,%index)`, the base holds a variable's offset, wherever it was loaded. */
   if (sum.thread_pointer && !sum.thread_offset && !sum.constant && sum.other_terms == 2 &&
       sum.first_register && sum.first_register != sum.thread_pointer) {
      sum.thread_offset = sum.first_register;
      sum.other_terms--;
   }
   return sum;
}
