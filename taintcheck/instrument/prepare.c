/* Puts in the calls to services. */
#include "instrument/prepare.h"

#include "check/allocation.h"
#include "core/translation.h"
#include "hardware/hardware.h"
#include "objects/object.h"
#include "preload/service.h"
#include "strings/services.h"

static const HChar service_name[] = "taintcheck_service";

Bool is_service_call(const IRDirty *call) { return call->cee->name == service_name; }

static Service service_at(Addr ip, UInt length) {
   const UChar *code = (const UChar *)ip;
   if (length != 7 || code[0] != 0x0F || code[1] != 0x1F || code[2] != 0x80)
      return NULL;
   UInt number = *(const UInt *)(code + 3) - SERVICE_TAG;
   if (number >= 0x10000)
      return NULL;
   Service service = number < FIRST_STRING_SERVICE ? allocator_service(number)
                                                   : string_service(number - FIRST_STRING_SERVICE);
   return hardware_observe_service(number, service);
}

static void call_service(IRSB *out, Addr ip, Service service) {
   IRDirty *call = unsafeIRDirty_0_N(0, service_name, service, mkIRExprVec_1(IRExpr_GSPTR()));
   call->nFxState = 1;
   call->fxState[0].fx = Ifx_Modify;
   call->fxState[0].offset = REGISTER(RAX);
   call->fxState[0].size = 8 * GENERAL_REGISTERS;
   call->fxState[0].nRepeats = call->fxState[0].repeatLen = 0;
   /* RIP still holds the address of the function that was replaced. */
   addStmtToIRSB(out, IRStmt_Put(REGISTER(RIP), word(ip)));
   addStmtToIRSB(out, IRStmt_Dirty(call));
}

IRSB *WRAP(do_minimal_initial_iropt_BB)(IRSB *block) {
   IRStmt **statements = block->stmts;
   Int count = block->stmts_used;
   block->stmts_size = count + 16;
   block->stmts = LibVEX_Alloc(block->stmts_size * sizeof(IRStmt *));
   block->stmts_used = 0;
   for (Int index = 0; index < count; index++) {
      IRStmt *statement = statements[index];
      addStmtToIRSB(block, statement);
      if (statement->tag != Ist_IMark)
         continue;
      Service service = service_at(statement->Ist.IMark.addr, statement->Ist.IMark.len);
      if (service)
         call_service(block, statement->Ist.IMark.addr, service);
   }
   return REAL(do_minimal_initial_iropt_BB)(block);
}
