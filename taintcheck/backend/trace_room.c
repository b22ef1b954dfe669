/* The stack's mapping is kept in two shadow registers that have no other use. */
#include "backend/trace_room.h"

#include "backend/conditions.h"
#include "backend/integers.h"
#include "backend/state.h"

#include "pub_tool_aspacemgr.h"

#define STACK_START guest_NRADDR
#define STACK_SIZE guest_SC_CLASS

static Operation *lowest_address, *exit_for_room;

void measure_stack(Registers *registers) {
   const NSegment *mapping = VG_(am_find_nsegment)(registers->values.guest_RSP);
   Bool is_usable = mapping && mapping->hasW;
   registers->marks.STACK_START = is_usable ? mapping->start : 0;
   registers->marks.STACK_SIZE = is_usable ? mapping->end - mapping->start : 0;
}

void begin_room_tests(void) { lowest_address = exit_for_room = NULL; }

Value lacks_room_below(Value root) {
   end_room_test();
   lowest_address = add_operation(DO_ADDRESS, 8);
   lowest_address->base = root;
   Value start = get_state(offsetof(Registers, marks.STACK_START), 8, False);
   Value height = make_arithmetic(GROUP_SUB, value_made_by(lowest_address), start, 8);
   return make_comparison(IF_NOT_BELOW, height,
                          get_state(offsetof(Registers, marks.STACK_SIZE), 8, False), 8);
}

void note_exit_for_room(Operation *exit) { exit_for_room = exit; }

void note_stack_depth(Int offset) {
   if (offset < lowest_address->displacement)
      lowest_address->displacement = offset;
}

void end_room_test(void) {
   if (exit_for_room && !lowest_address->displacement)
      exit_for_room->kind = DO_NOTHING;
}
