/* Allows accesses just outside the area of a whole frame, where the stack pointer shows them to be
   part of it. */
#include "check/allowances/frame_edges.h"

#include "analysis/idioms.h"
#include "areas/stack/cells.h"
#include "areas/stack/frames.h"
#include "areas/stack/stack.h"
#include "core/memory.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

/* Anything deeper is likely to be one call's alloca, and says nothing about the next call. */
#define DEEPEST_LEARNED (1 << 16)

Bool is_deeper_in_frame(Access *access) {
   Addr addr = access->pointer.addr;
   Range frame = range_of(access->pointer.mark);
   const Cell *cell = cell_of_local(access->pointer.mark);
   if (cell->kind != CELL_FRAME || cell->has_floor || addr >= frame.start)
      return False;
   Addr bottom = addr;
   Activation activation = {0};
   if (find_activation(end_of(frame), &activation))
      bottom = activation.stack_pointer - (activation.is_innermost ? VG_STACK_REDZONE_SZB : 0);
   else if (end_of(frame) - addr > (SizeT)VG_(clo_max_stackframe))
      return False;
   if (addr < bottom)
      return False;
   bottom = VG_MIN(addr, VG_MAX(bottom, activation.stack_pointer));
   access->proposal = (Range){bottom, end_of(frame) - bottom};
   return True;
}

void deepen_frame(Access *access) {
   Cell *cell = cell_of_local(access->pointer.mark);
   mark_set_range(access->pointer.mark, access->proposal);
   if (access->proposal.size <= DEEPEST_LEARNED)
      cell->start = VG_MIN(cell->start, cell->end - (Int)access->proposal.size);
}

Bool is_in_popped_slot(Access *access) {
   const Cell *cell = cell_of_local(access->pointer.mark);
   Range frame = range_of(access->pointer.mark);
   Addr return_slot = end_of(frame) - cell->end - sizeof(Addr);
   Addr start = access->pointer.addr, end = start + access->size;
   Activation activation;
   return cell->kind == CELL_FRAME && start >= frame.start && end <= return_slot &&
          find_activation(start, &activation) && activation.is_innermost &&
          end <= activation.stack_pointer;
}

/* Clang gives `alloca((n + 15) & ~15)` the code of `alloca(n)`. A program that means to use the
   rest rounds the size a second time, or fills the last 16 bytes at once. */
Bool is_in_own_rounding(Access *access) {
   const Cell *cell = cell_of_local(access->pointer.mark);
   Range block = range_of(access->pointer.mark);
   Range rounded = {block.start, VG_ROUNDUP(block.size, 16)};
   Declaration array;
   if (!cell->may_be_rounded || !range_holds(rounded, access->pointer.addr, access->size) ||
       dynamic_array_declaration(cell->plan->object, cell->ip, &array))
      return False;
   Bool is_whole_vector = access->size == 16 && access->pointer.addr % 16 == 0 &&
                          code_gets_marks(VG_(get_IP)(VG_(get_running_tid)()));
   return is_whole_vector || rounds_up_to_16(cell->plan->shape);
}
