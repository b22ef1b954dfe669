/* Bounds an unnamed object by the variables round it, and by how the function uses its place. */
#include "areas/stack/unnamed.h"

#include "analysis/frame_bottom.h"
#include "analysis/frame_uses.h"
#include "analysis/set_ups.h"
#include "areas/stack/life_ends.h"
#include "areas/stack/vacancies.h"

#include "pub_tool_mallocfree.h"
#include "pub_tool_wordfm.h"

Addr ip_of_meaning(const Site *site, const FramePlan *plan) {
   return is_plain_frame(plan, &site->rule) && plan->info->has_blocks
             ? ip_for_variables(plan->shape, site->ip)
             : site->ip;
}

/* Whether the unnamed object at that offset in the gap starts there, as an alloca block does. A
   compound literal or a result is filled by the function, or passed on from its own start. */
static Bool is_start_of_alloca(const FramePlan *plan, Gap gap, Long offset) {
   enum { ALIGNMENT = 16 };
   FrameUses uses =
      uses_between(plan->shape, gap.below ? gap.start : -LARGEST_OFFSET, offset + ALIGNMENT);
   FOR_EACH_USE(use, uses) {
      if (use->is_direct && (use->kinds == USE_TAKES_ADDRESS) == (use->offset < offset))
         return False;
   }
   return offset % ALIGNMENT == 0;
}

/* The cell that is like `wanted`, made now if there is none. */
static Cell *unnamed_cell(FramePlan *plan, Cell wanted) {
   UWord first = 0;
   if (!plan->unnamed)
      plan->unnamed = VG_(newFM)(VG_(malloc), "taintcheck.unnamed", VG_(free), NULL);
   VG_(lookupFM)(plan->unnamed, NULL, &first, wanted.offset);
   for (Cell *cell = (Cell *)first; cell; cell = cell->next_unnamed)
      if (cell->variable == wanted.variable)
         return cell;
   wanted.next_unnamed = (Cell *)first;
   Cell *cell = add_cell(wanted);
   VG_(addToFM)(plan->unnamed, wanted.offset, (UWord)cell);
   return cell;
}

/* In optimised code an unnamed object may reach down to anywhere, but not up into a variable that
   has memory of its own. A struct may be a member of something that DWARF omits. */
static Cell *cell_below_next_variable(const Site *site, FramePlan *plan, Long offset,
                                      Long reached) {
   if (!function_has(plan->info, SHOWS_TEMPORARIES) || may_serve_several(site, plan) ||
       site->is_indexed || reached != offset ||
       site->is_from_rsp != (site->rule.cfa_kind == CFA_FROM_RSP))
      return plan->whole;
   Gap gap = gap_around(plan, offset);
   if (!gap.above || !gap.above->variable->is_array || offset < gap.start ||
       gap.above->offset != gap.end || !are_all_uses_known(plan->shape) ||
       !is_start_of_alloca(plan, gap, offset))
      return plan->whole;
   return unnamed_cell(plan, (Cell){.kind = CELL_FRAME,
                                    .offset = (Int)offset,
                                    .start = VG_MIN(plan->whole->start, gap.start),
                                    .end = gap.end,
                                    .plan = plan,
                                    .is_unnamed = True});
}

Cell *cell_for_unnamed(const Site *site, FramePlan *plan, Long offset, Long reached) {
   if (plan->cell_count && plan->info->compilation.is_optimised && !site->is_loose)
      return cell_below_next_variable(site, plan, offset, reached);
   if (!is_plain_frame(plan, &site->rule) || site->is_from_rsp || site->is_indexed ||
       site->is_loose || offset >= plan->whole->end)
      return plan->whole;
   const Variable *variable = unsized_variable_at(plan, offset, ip_of_meaning(site, plan));
   Gap gap = {(Int)VG_MIN(plan->whole->start, offset), plan->whole->end, NULL, NULL};
   Bool has_floor = False;
   if (function_has(plan->info, SHARES_NO_SLOT)) {
      gap = gap_around(plan, offset);
      has_floor = gap.below != NULL;
      if (variable_cell_at(plan, offset, 0) || reached >= gap.end ||
          (gap.below && reached < gap.start))
         return plan->whole;
      if (plan->info->compilation.is_c && is_start_of_alloca(plan, gap, offset)) {
         gap.start = (Int)offset;
         has_floor = True;
      }
   } else if (!variable && !may_be_destroyed(plan, offset)) {
      return plan->whole;
   }
   return unnamed_cell(plan, (Cell){.kind = CELL_FRAME,
                                    .offset = (Int)offset,
                                    .start = gap.start,
                                    .end = gap.end,
                                    .variable = variable,
                                    .plan = plan,
                                    .ip = site->ip,
                                    .is_unnamed = True,
                                    .has_floor = has_floor});
}

Cell *constant_alloca_at(const Site *site, FramePlan *plan) {
   Long start = 0, end = 0;
   if (site->constant % 16 != 15 || site->is_indexed || !function_has(plan->info, PADS_ALLOCA) ||
       !find_constant_alloca(plan->shape, site->ip, &start, &end))
      return NULL;
   return add_cell((Cell){.kind = CELL_ALLOCA,
                          .offset = (Int)start,
                          .start = (Int)start,
                          .end = (Int)end,
                          .plan = plan,
                          .ip = site->ip});
}

Cell *watched_temporary_at(const Site *site, FramePlan *plan, Long offset) {
   Cell *temporary = site->is_indexed ? NULL : cell_of_temporary_at(plan, offset);
   return temporary && !variable_cell_at(plan, offset, site->ip) ? temporary : NULL;
}
