/* Such an access takes the slow path anyway, so the rule needs no generated code. */
#include "strict/strict.h"

#include "areas/heap.h"
#include "members/members.h"
#include "options.h"
#include "report/errors.h"

#include "pub_tool_machine.h"

Int strict_rule_is_on;

static const Flag flags[] = {
   {"--unmarked-pointers", "allow|report", parse_choice, &strict_rule_is_on,
    "when a pointer with no mark touches a heap block [allow]", False},
};

void strict_add_flags(void) { options_add(flags, sizeof flags / sizeof *flags); }

Bool breaks_strict_rule(ThreadId tid, Pointer pointer) {
   if (!strict_rule_is_on || mark_state(pointer.mark) != MARK_IS_NONE)
      return False;
   /* The distance between two members keeps the difference of their marks, so that adding it to
      one gives the other's. Added to any other pointer, it makes a mark that is no area's. */
   if (sub_objects && pointer.mark != NO_MARK)
      return False;
   /* The stack pointer never has a mark, so a block that serves as the stack is exempt. */
   Mark block = heap_block_near(pointer.addr);
   return block && block != heap_block_near(VG_(get_SP)(tid));
}

void strict_check(ThreadId tid, Pointer pointer, SizeT size, AccessKind kind) {
   if (breaks_strict_rule(tid, pointer))
      report_unmarked_access(tid, pointer, size, kind == ACCESS_WRITE);
}
