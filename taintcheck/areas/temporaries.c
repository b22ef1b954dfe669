/* C's temporaries are results, which cells.c knows by their sizes, and compound literals, which a
   function fills from end to end before it passes them on. */
#include "areas/temporaries.h"

#include "areas/frames.h"
#include "objects/frame_stores.h"

#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

static Bool stores_from_start_into_padding(const Cell *cell) {
   const FunctionShape *function = cell->layout->shape;
   Bool at_start = False, in_padding = False;
   FrameStore store;
   for (Addr ip = function->start; next_frame_store(function, &ip, &store);) {
      at_start |= store.offset == cell->start;
      in_padding |= store.offset < cell->limit && (Long)store.offset + store.size > cell->end;
   }
   return at_start && in_padding;
}

static Bool is_filled_by_own_function(const Cell *cell) {
   ThreadId tid = VG_(get_running_tid)();
   Addr ip = tid ? VG_(get_IP)(tid) : 0;
   FrameRule rule;
   return frame_rule_at(ip, &rule) && rule.function->layout == cell->layout &&
          is_in_block_store(rule.function, ip);
}

void widen_if_temporary(Pointer pointer, SizeT size) {
   Cell *cell = cell_of_local(pointer.mark);
   Range range = range_of(pointer.mark);
   Range widest = {range.start, cell->limit - cell->start};
   if (cell->kind != CELL_VARIABLE || widest.size <= range.size ||
       !range_holds(widest, pointer.addr, size))
      return;
   if ((!cell->is_code_searched && stores_from_start_into_padding(cell)) ||
       is_filled_by_own_function(cell))
      cell->end = cell->limit;
   cell->is_code_searched = True;
   if (cell->end == cell->limit)
      mark_set_range(pointer.mark, widest);
}
