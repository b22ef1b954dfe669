/* For --marks=N: gives adjacent heap blocks different small marks.

   A block's small mark is a hash of its exact mark, so a stale pointer carries it for ever and
   nothing is stored. A new block skips generations until that hash differs from its neighbours'. */
#include "areas/heap/heap.h"
#include "areas/heap/slots.h"
#include "features/limited/limited.h"
#include "features/limited/small_mark.h"

#include "pub_tool_mallocfree.h"
#include "pub_tool_xarray.h"

/* With only two small marks, a slot that lies between one of each cannot be used. Such slots count
   as in use, but hold no block. */
static XArray *set_aside;
static Word allocations_since_retry;

static SmallMark small_mark_at(Addr addr) {
   Mark block = heap_block_near(addr);
   return block ? drawn_for(block) : NO_SMALL_MARK;
}

static Addr start_of_previous(Slot slot) {
   if (slot.index > 0)
      return slot_start((Slot){slot.span, slot.index - 1});
   Span *span = span_at(slot.span->start - 1);
   return span ? slot_start((Slot){span, span->slot_count - 1}) : 0;
}

static Addr start_of_next(Slot slot) {
   if (slot.index + 1 < slot.span->slot_count)
      return slot_start((Slot){slot.span, slot.index + 1});
   return slot.span->start + slot.span->pages * HEAP_PAGE_SIZE;
}

static Neighbours neighbours_of(Slot slot) {
   return (Neighbours){small_mark_at(start_of_previous(slot)), small_mark_at(start_of_next(slot))};
}

/* Frees the slots that were set aside, as their neighbours may have gone. The more there are, the
   less often this is done, which keeps the cost for each allocation constant. */
static void retry_slots_set_aside(void) {
   Word count = VG_(sizeXA)(set_aside);
   if (++allocations_since_retry < count)
      return;
   allocations_since_retry = 0;
   for (Word index = 0; index < count; index++)
      slot_release(*(Slot *)VG_(indexXA)(set_aside, index));
   VG_(dropTailXA)(set_aside, count);
}

static Slot allocate_slot_with_choice(SizeT size, SizeT alignment, Bool *is_zeroed) {
   retry_slots_set_aside();
   for (;;) {
      Slot slot = slot_allocate_any(size, alignment, is_zeroed);
      if (!slot.span || !leave_no_choice(neighbours_of(slot)))
         return slot;
      *slot_word(slot) = SLOT_IS_FREE;
      VG_(addToXA)(set_aside, &slot);
   }
}

static Pointer allocate_unlike_neighbours(const BlockRequest *request) {
   Pointer block = heap_allocate(request);
   Slot slot = slot_at(block.addr);
   if (!slot.span)
      return block;
   Neighbours neighbours = neighbours_of(slot);
   while (is_taken(neighbours, drawn_for(block.mark))) {
      info_of(block.mark)->generation++;
      block.mark = current_mark(entry_of(block.mark));
   }
   mark_set_range(block.mark, (Range){block.addr, request->size});
   return block;
}

void limited_heap_init(void) {
   set_aside = VG_(newXA)(VG_(malloc), "taintcheck.set_aside", VG_(free), sizeof(Slot));
   slot_allocate = allocate_slot_with_choice;
   allocate_block = allocate_unlike_neighbours;
}
