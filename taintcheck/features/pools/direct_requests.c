/* Lets generated code call the handlers of the client requests about pools and memory, without
   leaving for the core. */
#include "features/pools/direct_requests.h"

#include "features/pools/mode.h"
#include "features/pools/requests.h"
#include "instrument/builder.h"
#include "instrument/prepare.h"

#include "pub_tool_threadstate.h"

/* A change of mode discards all translations, so the code must then go back to the core. */
typedef enum { NOT_SERVED, SERVED, SERVED_IN_NEW_MODE } Outcome;

static UWord serve_directly(Registers *registers) {
   UWord *args = (UWord *)registers->values.guest_RAX, result = 0;
   PoolMode mode = pool_mode;
   if (!pools_feature.handle_request(VG_(get_running_tid)(), args, &result))
      return NOT_SERVED;
   registers->values.guest_RDX = result;
   registers->marks.guest_RDX = NO_MARK;
   return mode == pool_mode ? SERVED : SERVED_IN_NEW_MODE;
}

static void go_on_if(IRSB *out, IRTemp outcome, Outcome wanted, IRJumpKind kind) {
   IRExpr *holds = binary(out, Iop_CmpEQ64, IRExpr_RdTmp(outcome), word(wanted));
   add_statement_to(out, IRStmt_Exit(holds, kind, out->next->Iex.Const.con, out->offsIP));
}

void add_direct_request(IRSB *out) {
   if (!is_word_constant(out->next))
      return;
   add_statement_to(out, IRStmt_Put(REGISTER(RIP), out->next));
   IRDirty *call = call_with_registers(out, serve_directly, mkIRExprVec_1(IRExpr_GSPTR()));
   declare_writes_to_memory(call);
   call->tmp = newIRTemp(out->tyenv, Ity_I64);
   go_on_if(out, call->tmp, SERVED, Ijk_Boring);
   go_on_if(out, call->tmp, SERVED_IN_NEW_MODE, Ijk_Yield);
}
