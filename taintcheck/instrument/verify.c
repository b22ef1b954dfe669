/* Verifies a pass by comparing the block before it with the block after it. A mistake is reported
   with the number of its statement in the earlier block. */
#include "instrument/verify.h"

static Bool must_survive_simplifying(const IRStmt *statement) {
   IRStmtTag tag = statement->tag;
   return tag == Ist_IMark || tag == Ist_Store || tag == Ist_CAS || tag == Ist_Dirty ||
          tag == Ist_MBE;
}

/* The first such statement from `index` on, or the block's length. */
static Int next_survivor(const IRSB *block, Int index) {
   while (index < block->stmts_used && !must_survive_simplifying(block->stmts[index]))
      index++;
   return index;
}

static Int stored_size(const IRSB *block, Int index) {
   return sizeofIRType(typeOfIRExpr(block->tyenv, block->stmts[index]->Ist.Store.data));
}

static Bool is_counterpart(const IRSB *before, Int old, const IRSB *after, Int at) {
   if (at == after->stmts_used || before->stmts[old]->tag != after->stmts[at]->tag)
      return False;
   const IRStmt *one = before->stmts[old], *other = after->stmts[at];
   switch (one->tag) {
   case Ist_IMark:
      return one->Ist.IMark.addr == other->Ist.IMark.addr;
   case Ist_Store:
      return stored_size(before, old) == stored_size(after, at);
   case Ist_Dirty:
      return one->Ist.Dirty.details->cee->addr == other->Ist.Dirty.details->cee->addr;
   default:
      return True;
   }
}

Slip slip_in_simplified(const IRSB *before, const IRSB *after) {
   Int first = next_survivor(before, 0), at = next_survivor(after, 0);
   do {
      for (Int old = first; old < before->stmts_used; old = next_survivor(before, old + 1)) {
         if (!is_counterpart(before, old, after, at))
            return (Slip){"is lost, changed or out of order", old};
         at = next_survivor(after, at + 1);
      }
   } while (at < after->stmts_used && first < before->stmts_used);
   return (Slip){0};
}

/* Instrumentation copies every statement but assignments and calls, since those may be markers,
   which it replaces; see markers.h. */
static Bool must_survive_instrumenting(const IRStmt *statement) {
   IRStmtTag tag = statement->tag;
   return tag != Ist_NoOp && tag != Ist_AbiHint && tag != Ist_WrTmp && tag != Ist_Dirty;
}

static Bool is_mirrored(const IRSB *block, Int store) {
   Int next = store + 1;
   while (next < block->stmts_used && block->stmts[next]->tag == Ist_WrTmp)
      next++;
   return next < block->stmts_used && block->stmts[next]->tag == Ist_Store &&
          stored_size(block, next) == stored_size(block, store);
}

Slip slip_in_instrumented(const IRSB *before, const IRSB *after) {
   Int at = 0;
   Bool is_programs = False; /* what comes before the first instruction is the core's own */
   for (Int old = 0; old < before->stmts_used; old++) {
      const IRStmt *statement = before->stmts[old];
      if (!must_survive_instrumenting(statement))
         continue;
      while (at < after->stmts_used && after->stmts[at] != statement)
         at++;
      if (at == after->stmts_used)
         return (Slip){"is lost or out of order", old};
      is_programs |= statement->tag == Ist_IMark;
      if (is_programs && statement->tag == Ist_Store && !is_mirrored(after, at))
         return (Slip){"is a store that the shadow does not get", old};
   }
   return (Slip){0};
}
