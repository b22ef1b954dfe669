/* Allows a mapping's pointer to reach all that is left of its mapping, and the mappings that the
   program may have joined to it. areas/mappings/mappings.h explains windows. */
#include "check/allowances/mappings.h"

#include "areas/mappings/mappings.h"

static SizeT legal_in(Range range, const Access *access) {
   return bytes_within(range, access->pointer.addr, access->size);
}

static Range stretch_for(const Access *access, Bool takes_others) {
   return stretch_around(access->pointer.mark, (Range){access->pointer.addr, access->size},
                         takes_others);
}

Bool is_beyond_hole(Access *access) {
   access->proposal = stretch_for(access, False);
   return legal_in(access->proposal, access) > legal_in(range_of(access->pointer.mark), access);
}

Bool is_in_open_mapping(Access *access) {
   access->proposal = stretch_for(access, True);
   return legal_in(access->proposal, access) > legal_in(stretch_for(access, False), access);
}

void move_window_to_own(Access *access) {
   access->pointer.mark = move_window(access->pointer.mark, access->proposal, False);
}

void move_window_to_open(Access *access) {
   access->pointer.mark = move_window(access->pointer.mark, access->proposal, True);
}
