/* Reports heap accesses through a pointer with no mark, for --unmarked-pointers=report. Such an
   access takes the slow path anyway, so this needs no generated code. */
#include "features/strict/strict.h"

#include "areas/heap/heap.h"
#include "base/options.h"
#include "check/verdict.h"
#include "instrument/propagate.h"

#include "pub_tool_machine.h"

static Int is_on;

static const Flag flags[] = {
   {"--unmarked-pointers", "allow|report", parse_choice, &is_on,
    "when a pointer with no mark touches a heap block [allow]", FLAG_CHANGES_CODE},
};

static void add_flags(void) { options_add(flags, sizeof flags / sizeof *flags); }

static Bool breaks_rule(ThreadId tid, Pointer pointer) {
   if (mark_state(pointer.mark) != MARK_IS_NONE)
      return False;
   /* The distance between two members or containers in one block carries the difference of their
      marks, so that adding it to one gives the other's. Added to any other pointer, it gives a mark
      that is no area's, which is not the program's fault. */
   if (find_whole_mark && pointer.mark != NO_MARK)
      return False;
   /* The stack pointer never has a mark, so a block that serves as the stack is exempt. */
   Mark block = heap_block_near(pointer.addr);
   return block && block != heap_block_near(VG_(get_SP)(tid));
}

static void start(void) {
   marks_must_survive = is_on;
   lacks_needed_mark = is_on ? breaks_rule : NULL;
}

const Feature strict_feature = {.add_flags = add_flags, .start = start};
