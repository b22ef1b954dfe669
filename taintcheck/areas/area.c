/* Dispatches on an area's kind. */
#include "areas/area.h"

#include "areas/site.h"

static const AreaClass *const *classes;

/* Runs the statement that follows for each kind whose class has that function, from the
   outermost. */
#define FOR_EACH_KIND(function)                                                                    \
   for (AreaKind kind = AREA_NONE + 1; kind < AREA_KIND_COUNT; kind++)                             \
      if (classes[kind]->function)

void areas_start(const AreaClass *const table[AREA_KIND_COUNT]) {
   classes = table;
   FOR_EACH_KIND(start)
      classes[kind]->start();
}

void areas_end_thread(ThreadId tid) {
   FOR_EACH_KIND(end_thread)
      classes[kind]->end_thread(tid);
}

Bool is_open_guess(Mark mark) {
   return (info_of(mark)->flags & ENTRY_IS_GUESS) && classes[info_of(mark)->kind]->bind;
}

void bind_if_guess(Mark mark, Addr first_access) {
   if (is_open_guess(mark))
      classes[info_of(mark)->kind]->bind(mark, first_access);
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
   classes[facts.kind]->describe(&facts);
   return facts;
}

AreaFacts describe_address(Addr addr) {
   AreaFacts facts = {.kind = AREA_NONE};
   for (AreaKind kind = AREA_KIND_COUNT - 1; kind > AREA_NONE && !facts.kind; kind--)
      if (classes[kind]->find)
         facts = classes[kind]->find(addr);
   return facts.kind && range_holds(facts.range, addr, 1) ? facts : (AreaFacts){.kind = AREA_NONE};
}

void survey_scene(Pointer pointer, Scene *scene) {
   scene->own = describe_mark(pointer.mark);
   scene->there = describe_address(pointer.addr);
   FOR_EACH_KIND(survey)
      classes[kind]->survey(pointer, scene);
}
