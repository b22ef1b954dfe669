/* Cuts a block short by the estimated cost of its statements. Running out of room for IR is fatal
   in VEX, with no retry, so the estimate alone must prevent it. */
#include "instrument/block_size.h"

#include "instrument/builder.h"
#include "instrument/registers.h"

enum { GUARDED_ACCESS = 12, FUSED_LANE = 4, CAREFUL_VECTOR = 12 };

/* A lane of a masked move or a gather is a guarded access. One of a fused multiply-add loads its
   own operand and calls a helper. */
static Int weight_of(const IRStmt *statement, Bool is_careful) {
   if (is_careful && (statement->tag == Ist_PutI ||
                      (statement->tag == Ist_Put && is_vector_register(statement->Ist.Put.offset))))
      return CAREFUL_VECTOR;
   if (statement->tag == Ist_LoadG || statement->tag == Ist_StoreG)
      return GUARDED_ACCESS;
   if (statement->tag != Ist_Put)
      return 1;
   const IRExpr *value = statement->Ist.Put.data;
   if (value->tag == Iex_ITE && value->Iex.ITE.iftrue->tag == Iex_Load)
      return GUARDED_ACCESS;
   return (value->tag == Iex_Unop ? value->Iex.Unop.arg : value)->tag == Iex_Qop ? FUSED_LANE : 1;
}

Int cut_short(IRSB *block, Int allowed_weight) {
   Int weight = 0;
   for (Int index = 0; index < block->stmts_used; index++) {
      const IRStmt *statement = block->stmts[index];
      if (statement->tag == Ist_IMark && weight > allowed_weight) {
         block->next = word(statement->Ist.IMark.addr);
         block->jumpkind = Ijk_Boring;
         return index;
      }
      weight += weight_of(statement, allowed_weight <= HEAVIEST_CAREFUL_RUN);
   }
   return block->stmts_used;
}
