/* A mark can wait if its area would be the same whenever it was made. */
#include "areas/stack/late_marks.h"

#include "areas/stack/frames.h"
#include "areas/stack/locals.h"
#include "areas/stack/scopes.h"

/* A cell's bounds only ever widen. A guess has none yet: its first access needs the real mark. */
static Bool find_place(const void *record, LocalPlace *place) {
   const Site *site = record;
   const Cell *cell = site->target;
   if (!cell || cell->slot || !is_at_fixed_place(site, cell->plan) ||
       cell->plan->shape->is_fragment)
      return False;
   Int cfa = site->rule.cfa_offset;
   *place = (LocalPlace){.result = &site->mark, .return_address = cfa - (Int)sizeof(Addr)};
   if (site->is_plain) {
      place->start = cfa + cell->start;
      place->end = cfa + cell->end;
   }
   return True;
}

static Fate fate_at(const void *record, const void *life_end) {
   const Site *site = record;
   const LifeEnd *end = life_end;
   if (!is_ended_by(site->target, end))
      return LIVES_ON;
   if (!site->is_settled || end->kind > ENDS_TEMPORARY)
      return MAY_END;
   /* A report says where it has ended, and the trace will not call reach_life_end. */
   ((Cell *)site->target)->ended_at = end->ip;
   return ENDS;
}

static Mark make_late_mark(Addr base, const void *record, Bool has_ended) {
   Site *site = (Site *)record;
   if (!has_ended) {
      local_site_renew(base, base, site);
      return site->mark;
   }
   Cell *cell = site->target;
   FramePlace place = place_of(cell->plan, &site->rule, base);
   Range range = range_of_cell(cell, &place);
   Mark mark = mark_begin(&cell->pool, AREA_LOCAL, range.start, range.size, cell->id);
   mark_end(&cell->pool, mark);
   return mark;
}

const LocalRules rules_for_late_marks = {find_place, fate_at, make_late_mark};
