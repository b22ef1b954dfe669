/* Allows an access through a vacant mark unless the analysis is sure that the slot is empty; see
   areas/stack/vacancies.h. */
#include "check/allowances/vacant_slots.h"

#include "analysis/idioms.h"
#include "areas/stack/stack.h"
#include "areas/stack/vacancies.h"

#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

/* A collector may keep the address of an inlined function's scalar as the top of the stack. */
static Bool may_be_scan(const Access *access) {
   ThreadId tid = VG_(get_running_tid)();
   return is_word_read(access) && cell_of_local(access->pointer.mark)->kind == CELL_VARIABLE &&
          may_be_scalar(access->pointer.mark) && is_in_loop(VG_(get_IP)(tid));
}

Bool may_be_in_scope(Access *access) {
   return mark_state(access->pointer.mark) == MARK_IS_LIVE &&
          (!VG_(get_running_tid)() ||
           !is_surely_after_end(access->pointer, access->kind == ACCESS_WRITE) ||
           may_be_scan(access));
}

void refill_vacant_slot(Access *access) { refill_slot(access->pointer.mark); }
