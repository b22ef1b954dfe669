/* Allows a program to save its stack with memcpy, restore it, and use the restored frames. */
#include "check/allowances/copied_stacks.h"

#include "amd64/registers.h"
#include "areas/site.h"
#include "areas/stack/cells.h"
#include "areas/stack/frames.h"
#include "areas/stack/stack.h"
#include "core/memory.h"

#include "pub_tool_threadstate.h"

/* The smallest range that covers all of the stack that has been saved so far. */
static Range saved;

static Bool is_end_of_copy(Mark mark) {
   return !mark || (mark_state(mark) == MARK_IS_LIVE && info_of(mark)->kind == AREA_LOCAL);
}

/* In `memcpy(copy, &low, &high - &low)`, the length's mark is that of `high` minus that of `low`,
   so adding `low`'s gives a local's mark again. The two `&low` may be guesses with different marks,
   so each mark of `low` is tried. */
static Bool ends_at_other_local(const Access *access) {
   Pointer start = access->pointer;
   Pointer length = thread_register(VG_(get_running_tid)(), argument_register(2));
   if (length.addr != access->size || !length.mark)
      return False;
   const Frame *frame = frame_of_local(start.mark);
   for (const Local *local = frame ? frame->fixed : NULL; local; local = local->next)
      if ((local->guessing_site ? local->named_at == start.addr
                                : cover_same_range(local->mark, start.mark)) &&
          is_end_of_copy(local->mark + length.mark))
         return True;
   return is_end_of_copy(start.mark + length.mark);
}

Bool is_copy_of_stack(Access *access) {
   Pointer pointer = access->pointer;
   if (access->size <= WIDEST_ACCESS ||
       !range_holds(stack_of_thread(VG_(get_running_tid)()), pointer.addr, access->size))
      return False;
   /* A long copy that starts in an array is an overrun of that array. */
   if (!may_be_scalar(pointer.mark))
      return False;
   if (access->kind == ACCESS_WRITE)
      return range_holds(saved, pointer.addr, access->size);
   return saved.size || ends_at_other_local(access);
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
