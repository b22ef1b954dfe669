/* Dispatches on an area's kind. */
#include "areas/area.h"

#include "areas/frames.h"
#include "areas/globals.h"
#include "areas/heap.h"
#include "areas/locals.h"
#include "areas/stack.h"
#include "areas/stack_moves.h"
#include "areas/symbols.h"
#include "areas/thread_locals.h"
#include "marks/history.h"
#include "members/members.h"
#include "pools/describe.h"

void areas_init(void) {
   heap_init();
   frames_init();
   stack_moves_init();
   globals_init();
   thread_locals_init();
}

void areas_end_thread(ThreadId tid) {
   stack_end_thread(tid);
   thread_locals_end_thread(tid);
}

void bind_if_guess(Mark mark, Addr first_access) {
   AreaKind kind = info_of(mark)->kind;
   if (!(info_of(mark)->flags & ENTRY_IS_GUESS))
      return;
   if (kind == AREA_LOCAL)
      local_bind(mark, first_access);
   else if (kind == AREA_GLOBAL)
      global_bind(mark, first_access);
   else if (kind == AREA_THREAD_LOCAL)
      thread_local_bind(mark, first_access);
}

Bool is_open_guess(Mark mark) {
   AreaKind kind = info_of(mark)->kind;
   return (kind == AREA_LOCAL || kind == AREA_GLOBAL || kind == AREA_THREAD_LOCAL) &&
          (info_of(mark)->flags & ENTRY_IS_GUESS);
}

AreaFacts describe_mark(Mark mark) {
   mark = whole_mark(mark);
   MarkState state = mark_state(mark);
   if (state == MARK_IS_NONE)
      return (AreaFacts){.kind = AREA_NONE};
   AreaFacts facts = {.kind = info_of(mark)->kind, .mark = mark, .is_dead = state == MARK_IS_DEAD};
   if (state == MARK_IS_LIVE) {
      facts.has_range = True;
      facts.range = range_of(mark);
   }
   if (facts.kind == AREA_HEAP) {
      heap_describe(&facts);
   } else if (facts.kind == AREA_LOCAL) {
      local_describe(&facts);
   } else if (facts.kind == AREA_CHUNK) {
      chunk_describe(&facts);
   } else {
      const SymbolArea *area = symbol_area_of(mark);
      describe_symbol(area->object, area->symbol, area->base, &facts);
   }
   return facts;
}

AreaFacts describe_address(Addr addr) {
   /* Chunks may lie in any area, and stacks and thread-locals in heap blocks. */
   AreaFacts facts = describe_mark(chunk_mark_at(addr));
   if (!facts.kind)
      facts = thread_local_at(addr);
   if (!facts.kind)
      facts = global_at(addr);
   if (!facts.kind)
      facts = local_at(addr);
   if (!facts.kind)
      facts = describe_mark(heap_block_near(addr));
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
   survey_members(pointer, scene);
   if (!scene->own.kind && !scene->there.kind && is_heap_address(pointer.addr))
      scene->there = describe_mark(block_next_to(pointer.addr));
   survey_pools(pointer.addr, scene);
}
