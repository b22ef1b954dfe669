/* Instruments a block so that the hardware model sees every instruction and data access. Each call
   comes after its access, so an access that faults and is retried counts once. */
#include "features/hardware/hardware.h"

typedef struct {
   IRSB *out;
   UInt uncounted_instructions;
   /* The address of the current instruction's load. A store back to the same bytes is not counted
      again. */
   const IRExpr *loaded;
   Int loaded_size;
} Pass;

static void on_access(Addr addr, SizeT size, UWord instructions) {
   hardware.instructions += instructions;
   model_access(&hardware, addr, size);
}

static void on_instructions(UWord count) { hardware.instructions += count; }

static void count_instructions(Pass *pass) {
   if (!pass->uncounted_instructions)
      return;
   IRExpr **arguments = mkIRExprVec_1(mkIRExpr_HWord(pass->uncounted_instructions));
   IRDirty *call = unsafeIRDirty_0_N(0, "on_instructions", on_instructions, arguments);
   addStmtToIRSB(pass->out, IRStmt_Dirty(call));
   pass->uncounted_instructions = 0;
}

/* `guard` is NULL for an access that always happens; its call counts the instructions too. */
static void observe(Pass *pass, IRExpr *address, Int size, IRExpr *guard) {
   IRExpr *instructions = mkIRExpr_HWord(guard ? 0 : pass->uncounted_instructions);
   IRDirty *call = unsafeIRDirty_0_N(0, "on_access", on_access,
                                     mkIRExprVec_3(address, mkIRExpr_HWord(size), instructions));
   if (guard)
      call->guard = guard;
   else
      pass->uncounted_instructions = 0;
   addStmtToIRSB(pass->out, IRStmt_Dirty(call));
}

static void observe_load(Pass *pass, const IRExpr *load) {
   pass->loaded = load->Iex.Load.addr;
   pass->loaded_size = sizeofIRType(load->Iex.Load.ty);
   observe(pass, load->Iex.Load.addr, pass->loaded_size, NULL);
}

static void observe_store(Pass *pass, IRExpr *address, Int size) {
   if (!pass->loaded || size != pass->loaded_size || !eqIRAtom(pass->loaded, address))
      observe(pass, address, size, NULL);
}

static void observe_guarded_load(Pass *pass, const IRLoadG *load) {
   IRType result = Ity_INVALID, loaded = Ity_INVALID;
   typeOfIRLoadGOp(load->cvt, &result, &loaded);
   observe(pass, load->addr, sizeofIRType(loaded), load->guard);
}

static Int size_of(const Pass *pass, const IRExpr *value) {
   return sizeofIRType(typeOfIRExpr(pass->out->tyenv, value));
}

static void observe_statement(Pass *pass, const IRStmt *statement) {
   switch (statement->tag) {
   case Ist_IMark:
      pass->uncounted_instructions++;
      pass->loaded = NULL;
      break;
   case Ist_WrTmp:
      if (statement->Ist.WrTmp.data->tag == Iex_Load)
         observe_load(pass, statement->Ist.WrTmp.data);
      break;
   case Ist_Store:
      observe_store(pass, statement->Ist.Store.addr, size_of(pass, statement->Ist.Store.data));
      break;
   case Ist_LoadG:
      observe_guarded_load(pass, statement->Ist.LoadG.details);
      break;
   case Ist_StoreG: {
      const IRStoreG *store = statement->Ist.StoreG.details;
      observe(pass, store->addr, size_of(pass, store->data), store->guard);
      break;
   }
   case Ist_CAS: {
      const IRCAS *swap = statement->Ist.CAS.details;
      observe_store(pass, swap->addr, size_of(pass, swap->dataLo) * (swap->dataHi ? 2 : 1));
      break;
   }
   case Ist_Dirty: {
      const IRDirty *call = statement->Ist.Dirty.details;
      if (call->mFx != Ifx_None)
         observe(pass, call->mAddr, call->mSize, call->guard);
      break;
   }
   default:
      break;
   }
}

IRSB *hardware_observe_block(IRSB *block) {
   Pass pass = {.out = deepCopyIRSBExceptStmts(block)};
   Bool is_program = False; /* what comes before the first instruction is the core's own */
   for (Int index = 0; index < block->stmts_used; index++) {
      IRStmt *statement = block->stmts[index];
      is_program |= statement->tag == Ist_IMark;
      if (statement->tag == Ist_Exit)
         count_instructions(&pass);
      addStmtToIRSB(pass.out, statement);
      if (is_program)
         observe_statement(&pass, statement);
   }
   count_instructions(&pass);
   return pass.out;
}
