/* Before a helper runs, it must find what it may read; afterwards, what it may write is not known.
 */
#include "backend/helper_calls.h"

#include "backend/backend.h"
#include "backend/checks.h"
#include "backend/conditions.h"
#include "backend/memory.h"
#include "backend/state.h"
#include "backend/trace_selection.h"
#include "backend/trace_stack.h"
#include "backend/validity_steps.h"

static Bool touches_only_general_registers(const IRDirty *call) {
   return call->nFxState == 1 && call->fxState[0].offset == REGISTER(RAX) &&
          call->fxState[0].size == 8 * GENERAL_REGISTERS;
}

/* Makes the writes that the call may read. */
static Operation *add_call_to_block(const IRDirty *details, Bool is_guarded, Bool touches_state) {
   Bool spares_rest = is_guarded && touches_only_general_registers(details);
   if (spares_rest)
      settle_for_exit(ALL_REGISTERS);
   else if (!is_guarded || touches_state)
      settle_state();
   Operation *call = add_unwinding(DO_CALL, 8);
   if (spares_rest)
      forget_general_registers();
   else if (touches_state)
      forget_state();
   forget_checks();
   if (touches_state || !is_guarded)
      forget_set_memory();
   return call;
}

static Bool is_for_marks(const HChar *name) {
   return name == only_reads_marks_name || name == makes_marks_name || name == ends_marks_name ||
          name == ends_lives_name || name == leaves_frame_name;
}

static Operation *add_call_for_marks(const IRDirty *details, Value shadow_word) {
   const HChar *name = details->cee->name;
   if (name != only_reads_marks_name)
      follow_change(add_access(DO_NOTHING, details->mSize, shadow_word, 0));
   if (name != only_reads_marks_name && name != makes_marks_name)
      forget_checks();
   return add_operation(DO_CALL, 8);
}

Operation *add_helper_call(const IRDirty *details, const Value *arguments, Value guard,
                           Value memory) {
   const HChar *name = details->cee->name;
   if ((is_in_trace && follow_locals(name, arguments)) || guard == ZERO)
      return NULL;
   Bool is_guarded = !is_constant(guard), touches_state = details->nFxState != 0;
   for (UInt index = 0; index < MOST_ARGUMENTS; index++)
      touches_state |= arguments[index] == GUEST_STATE;
   Operation *call = !is_in_trace         ? add_call_to_block(details, is_guarded, touches_state)
                     : is_for_marks(name) ? add_call_for_marks(details, memory)
                                          : add_call_to_trace(guard, arguments, touches_state);
   if (!call)
      return NULL;
   call->touches_state = touches_state;
   if (is_guarded)
      set_guard(call, guard);
   forget_shadow();
   return call;
}
