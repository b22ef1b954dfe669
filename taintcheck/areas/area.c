/* Dispatches on an area's kind. */
#include "areas/area.h"

#include "areas/heap.h"
#include "marks/history.h"

AreaFacts describe_mark(Mark mark) {
   MarkState state = mark_state(mark);
   if (state == MARK_IS_NONE)
      return (AreaFacts){.kind = AREA_NONE};
   AreaFacts facts = {.kind = info_of(mark)->kind, .mark = mark, .is_dead = state == MARK_IS_DEAD};
   if (state == MARK_IS_LIVE) {
      facts.has_range = True;
      facts.range = range_of(mark);
   }
   heap_describe(&facts);
   return facts;
}

AreaFacts describe_address(Addr addr) {
   AreaFacts facts = describe_mark(heap_block_near(addr));
   return facts.kind && range_holds(facts.range, addr, 1) ? facts : (AreaFacts){.kind = AREA_NONE};
}

/* What Memcheck would name for an address between blocks. */
static Mark block_next_to(Addr addr) {
   enum { FARTHEST_BEFORE = 16 };
   Mark block = heap_block_near(addr);
   const FreedBlock *freed = block ? NULL : history_by_address(addr);
   if (freed)
      return freed->mark;
   return block ? block : heap_block_near(addr + FARTHEST_BEFORE);
}

void survey_scene(Pointer pointer, Scene *scene) {
   scene->own = describe_mark(pointer.mark);
   scene->there = describe_address(pointer.addr);
   if (!scene->own.kind && !scene->there.kind && is_heap_address(pointer.addr))
      scene->there = describe_mark(block_next_to(pointer.addr));
}
