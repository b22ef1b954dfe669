/* Allows the copying of stacks, and the use of the frames that it brings back. */
#include "check/allowances/copied_stacks.h"

#include "amd64/registers.h"
#include "areas/site.h"
#include "areas/stack/cells.h"
#include "areas/stack/frames.h"
#include "areas/stack/stack.h"
#include "core/memory.h"

#include "pub_tool_threadstate.h"

/* Spans all of the stack that has been saved. */
static Range saved;

/* In `memcpy(copy, &low, &high - &low)`, the length's mark is that of `high` less that of `low`. */
static Bool ends_at_other_local(const Access *access) {
   Pointer length = thread_register(VG_(get_running_tid)(), argument_register(2));
   Mark end = access->pointer.mark + length.mark;
   return length.addr == access->size && length.mark &&
          (!end || (mark_state(end) == MARK_IS_LIVE && info_of(end)->kind == AREA_LOCAL));
}

Bool is_copy_of_stack(Access *access) {
   Pointer pointer = access->pointer;
   if (access->size <= WIDEST_ACCESS ||
       !range_holds(stack_of_thread(VG_(get_running_tid)()), pointer.addr, access->size))
      return False;
   /* A copy that starts from an array is meant for that array. */
   if (!may_be_scalar(pointer.mark))
      return False;
   if (access->kind == ACCESS_WRITE)
      return range_holds(saved, pointer.addr, access->size);
   return ends_at_other_local(access) || saved.size;
}

void note_copy_of_stack(Access *access) {
   Addr start = access->pointer.addr, end = start + access->size;
   if (saved.size) {
      start = VG_MIN(start, saved.start);
      end = VG_MAX(end, end_of(saved));
   }
   saved = (Range){start, end - start};
}

Bool is_in_restored_frame(Access *access) {
   Addr addr = access->pointer.addr;
   const Cell *cell = cell_of_local(access->pointer.mark);
   Bool is_at_known_offset =
      cell->kind == CELL_VARIABLE && !cell->plan->shape->prologue.is_realigned;
   /* A parameter lies above its frame's return address. */
   Addr lowest = addr - (cell->end > 0 ? cell->end + sizeof(Addr) : 0);
   SizeT reach = is_at_known_offset ? addr - cell->start - lowest : (SizeT)VG_(clo_max_stackframe);
   return lowest < HEAP_END - reach && is_lowest_frame_restored((Range){lowest, reach});
}
