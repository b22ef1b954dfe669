/* Allows a mapping's pointer to reach all that is left of its mapping, and the mappings that the
   program may have joined to it. areas/mappings/mappings.h explains windows. */
#include "check/allowances/mappings.h"

#include "areas/mappings/mappings.h"

/* The rule applies if the stretch makes more of the access legal than the window does. */
static Bool reaches_further(Access *access, Bool takes_others) {
   Pointer pointer = access->pointer;
   SizeT legal = mark_state(pointer.mark) == MARK_IS_LIVE
                    ? bytes_within(range_of(pointer.mark), pointer.addr, access->size)
                    : 0;
   access->proposal =
      stretch_around(pointer.mark, (Range){pointer.addr, access->size}, takes_others);
   return bytes_within(access->proposal, pointer.addr, access->size) > legal;
}

Bool is_beyond_hole(Access *access) { return reaches_further(access, False); }
Bool is_in_open_mapping(Access *access) { return reaches_further(access, True); }

void move_window_to_own(Access *access) {
   access->pointer.mark = move_window(access->pointer.mark, access->proposal, False);
}

void move_window_to_open(Access *access) {
   access->pointer.mark = move_window(access->pointer.mark, access->proposal, True);
}
