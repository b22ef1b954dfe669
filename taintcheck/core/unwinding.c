/* Lets the core unwind a stack that lies above the thread's own, as a coroutine's in our heap does.
   It takes a stack that was never registered to end below the thread's, and would find no
   callers. */
#include "core/unwinding.h"

CORE_WRAPPED(void, VG_(stack_limits), (Addr sp, Addr *low, Addr *high));

void find_stack_limits(Addr sp, Addr *low, Addr *high) {
   if (*high != 0 && *high < sp)
      *high = ~(Addr)0;
   REAL(VG_(stack_limits))(sp, low, high);
}

void WRAP(VG_(stack_limits))(Addr sp, Addr *low, Addr *high) { find_stack_limits(sp, low, high); }

Bool (*step_by_own_rules)(UnwindRegisters *frame, Addr low, Addr high, Bool *has_rules);

Bool WRAP(VG_(use_CF_info))(UnwindRegisters *frame, Addr low, Addr high) {
   Bool asks_core = !step_by_own_rules;
   return (step_by_own_rules && step_by_own_rules(frame, low, high, &asks_core)) ||
          (asks_core && REAL(VG_(use_CF_info))(frame, low, high)) ||
          on_frame_without_rules(frame, low, high);
}
