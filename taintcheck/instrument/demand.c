/* Finds the IR temporaries whose marks are used: a liveness analysis, in one backward pass over the
   block. */
#include "instrument/demand.h"

#include "instrument/propagate.h"
#include "instrument/registers.h"

static void need(Translation *translation, const IRExpr *atom) {
   if (atom && atom->tag == Iex_RdTmp)
      translation->temps[atom->Iex.RdTmp.tmp].is_needed = True;
}

static void need_stored(Translation *translation, const IRExpr *atom) {
   if (!atom || atom->tag != Iex_RdTmp)
      return;
   if (is_narrow(type_of(translation->out, atom)))
      translation->stores_fragments = True;
   else
      need(translation, atom);
}

static Bool is_part_of_division(IROp op) { return op == Iop_DivModS128to64 || op == Iop_64HLto128; }

static void need_operands(Translation *translation, const IRExpr *expression) {
   switch (expression->tag) {
   case Iex_RdTmp:
      need(translation, expression);
      break;
   case Iex_Unop: {
      IROp op = expression->Iex.Unop.op;
      Bool is_half = op == Iop_64to32 || op == Iop_64HIto32;
      if (op_propagates(op) || (is_half && translation->shuffles_halves))
         need(translation, expression->Iex.Unop.arg);
      break;
   }
   case Iex_Binop: {
      IROp op = expression->Iex.Binop.op;
      translation->shuffles_halves |= op == Iop_32HLto64;
      if (op_propagates(op) || is_part_of_division(op)) {
         need(translation, expression->Iex.Binop.arg1);
         need(translation, expression->Iex.Binop.arg2);
      }
      break;
   }
   case Iex_Qop:
      need(translation, expression->Iex.Qop.details->arg1);
      need(translation, expression->Iex.Qop.details->arg2);
      need(translation, expression->Iex.Qop.details->arg3);
      need(translation, expression->Iex.Qop.details->arg4);
      break;
   case Iex_ITE:
      need(translation, expression->Iex.ITE.iftrue);
      need(translation, expression->Iex.ITE.iffalse);
      break;
   case Iex_CCall:
      need(translation, expression->Iex.CCall.args[0]);
      break;
   default:
      break;
   }
}

static void visit(Translation *translation, const IRStmt *statement) {
   switch (statement->tag) {
   case Ist_WrTmp:
      if (statement->Ist.WrTmp.data->tag == Iex_Load)
         need(translation, statement->Ist.WrTmp.data->Iex.Load.addr);
      else if (translation->temps[statement->Ist.WrTmp.tmp].is_needed)
         need_operands(translation, statement->Ist.WrTmp.data);
      break;
   case Ist_Put:
      if (is_vector_register(statement->Ist.Put.offset))
         need_stored(translation, statement->Ist.Put.data);
      else if (has_shadow_register(statement->Ist.Put.offset))
         need(translation, statement->Ist.Put.data);
      break;
   case Ist_Store:
      need(translation, statement->Ist.Store.addr);
      need_stored(translation, statement->Ist.Store.data);
      break;
   case Ist_StoreG:
      need(translation, statement->Ist.StoreG.details->addr);
      need_stored(translation, statement->Ist.StoreG.details->data);
      break;
   case Ist_LoadG:
      need(translation, statement->Ist.LoadG.details->addr);
      need(translation, statement->Ist.LoadG.details->alt);
      break;
   case Ist_CAS:
      need(translation, statement->Ist.CAS.details->addr);
      need_stored(translation, statement->Ist.CAS.details->dataLo);
      need_stored(translation, statement->Ist.CAS.details->dataHi);
      break;
   case Ist_Dirty:
      need(translation, statement->Ist.Dirty.details->mAddr);
      break;
   default:
      break;
   }
}

void find_needed_marks(Translation *translation, const IRSB *block, Bool needs_target) {
   if (needs_target)
      need(translation, block->next);
   for (Int index = block->stmts_used - 1; index >= 0; index--)
      visit(translation, block->stmts[index]);
}
