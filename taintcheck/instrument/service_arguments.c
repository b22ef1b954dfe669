/* In a careful block, has a service's arguments checked, and makes its results set. */
#include "instrument/service_arguments.h"

#include "instrument/prepare.h"
#include "services/signatures.h"

static const HChar marker_name[] = "taintcheck_service";

IRStmt *service_marker(UInt number) {
   return marker_call(marker_name, mkIRExprVec_1(word(number)));
}

Bool is_service_marker(const IRDirty *call) { return call->cee->name == marker_name; }

RegisterParts arguments_of_service(const IRDirty *marker) {
   RegisterParts parts = 0;
   const HChar *signature = signature_of_service(value_of(marker->args[0]));
   for (UInt index = 0; signature[index]; index++)
      parts |= 1ULL << argument_register(index);
   return parts;
}

Bool instrument_service_marker(Translation *translation, const IRDirty *call) {
   if (!is_service_marker(call))
      return False;
   if (!translation->unset)
      return True;
   IRSB *out = translation->out;
   declare_writes_to_memory(call_with_registers(out, check_service_arguments,
                                                mkIRExprVec_2(IRExpr_GSPTR(), call->args[0])));
   for (RegisterParts rest = SERVICE_RESULTS; rest; rest &= rest - 1)
      add_statement_to(out,
                       IRStmt_Put(UNSET_STATE + offset_of_register(__builtin_ctzl(rest)), word(0)));
   return True;
}
