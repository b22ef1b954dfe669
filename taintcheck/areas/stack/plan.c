/* Makes the cells of a function's variables, and finds the one at a place in the frame. */
#include "areas/stack/plan.h"

#include "analysis/frame_bottom.h"
#include "analysis/frame_uses.h"
#include "base/give_up.h"
#include "base/search.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

#define MAX_CELLS (1UL << 27)

static Cell *all_cells;
static UInt cells_used;

Cell *add_cell(Cell cell) {
   if (!all_cells)
      all_cells = reserve_table(MAX_CELLS * sizeof(Cell));
   if (cells_used == MAX_CELLS)
      give_up("the program has more than %lu locals. Run it with --check-stack=no.", MAX_CELLS);
   cell.id = cells_used++;
   cell.pool = (MarkPool){0};
   all_cells[cell.id] = cell;
   return &all_cells[cell.id];
}

Cell *cell_with_id(UInt id) { return &all_cells[id]; }

UInt cell_count(void) { return cells_used; }

/* Temporaries lie below the stack protector's canary. Returns that as the top of the locals, unless
   a variable lies between the two. */
static Int below_canary(Int top, const Cell *cells, UInt count, Int canary) {
   for (const Cell *cell = cells; cell < cells + count; cell++)
      if (cell->offset < top && cell->offset + (Int)cell->variable->size > canary)
         return top;
   return VG_MIN(top, canary);
}

/* Clang gives a list of locations even to a scalar whose address is taken. */
static Bool is_addressed_in_list(const FramePlan *plan, const Placed *placed) {
   return placed->variable->is_listed && function_has(plan->info, LISTS_OWN_MEMORY) &&
          !placed->is_realigned &&
          kinds_of_use(plan->shape, placed->offset, placed->offset + 1) & USE_TAKES_ADDRESS;
}

static Bool gets_cell(const FramePlan *plan, const Placed *placed) {
   return !placed->is_vague || is_addressed_in_list(plan, placed);
}

static void add_variables(FramePlan *plan) {
   const FunctionInfo *info = plan->info;
   const FrameVariables *variables = plan->variables;
   Cell *cells = VG_(malloc)("taintcheck.cells", variables->count * sizeof *cells);
   UInt count = 0, realigned_count = 0;
   for (const Placed *next = variables->all; next < variables->all + variables->count; next++) {
      if (!gets_cell(plan, next))
         continue;
      cells[count++] = (Cell){.kind = CELL_VARIABLE,
                              .is_realigned = next->is_realigned,
                              .offset = next->offset,
                              .variable = next->variable,
                              .plan = plan};
      realigned_count += next->is_realigned;
   }
   UInt fixed_count = count - realigned_count;
   Compilation compilation = info->compilation;
   Int top = plan->whole->end;
   /* A GCC that protects by default does not list the switch. */
   if (find_canary(plan->shape, &plan->canary)) {
      compilation.is_protected = True;
      if (plan->canary.size)
         top = below_canary(top, cells, fixed_count, plan->canary.offset);
   } else {
      compilation.may_mix_strings = True;
   }
   widen_cells(cells, fixed_count, compilation, top);
   widen_cells(cells + fixed_count, realigned_count, compilation,
               (Int)plan->shape->prologue.bytes_after_alignment);

   plan->cells_by_variable = VG_(calloc)("taintcheck.cells", variables->count, sizeof(Cell *));
   for (UInt index = 0; index < variables->count && plan->cell_count < count; index++) {
      if (variables->all[index].variable != cells[plan->cell_count].variable)
         continue;
      Cell *cell = plan->cells_by_variable[index] = add_cell(cells[plan->cell_count++]);
      plan->cells = plan->cells ? plan->cells : cell;
   }
   VG_(free)(cells);
}

/* With a frame pointer, .eh_frame does not say how deep the frame is. Where the prologue does not
   either, there may be room for a temporary under the lowest variable. */
static Int bottom_under_frame_pointer(const FramePlan *plan) {
   enum { ROOM_FOR_TEMPORARY = 256 };
   UInt size = VG_MIN(plan->shape->prologue.bytes_below_rbp, LARGEST_OFFSET);
   return size ? -FRAME_POINTER_OFFSET - (Int)size : plan->cells->start - ROOM_FOR_TEMPORARY;
}

FramePlan *make_plan(Object *object, const FrameRule *rule) {
   FunctionShape *part = rule->function;
   const FunctionInfo *info = function_info_at(object, part->start);
   FrameRule at_entry;
   FunctionShape *shape = info && frame_rule_at(info->entry, &at_entry) ? at_entry.function : part;
   if (!shape->plan) {
      Bool is_origin_rbp = shape->has_cfa_behind_rbp;
      Int top = is_origin_rbp ? 0 : -(Int)shape->saved_bytes;
      Int bottom = is_origin_rbp ? 0 : -(Int)VG_MIN(shape->deepest_offset, LARGEST_OFFSET);
      FramePlan *plan = VG_(perm_malloc)(sizeof *plan, sizeof(Addr));
      *plan = (FramePlan){
         .shape = shape, .info = info, .object = object, .variables = variables_of(shape, info)};
      plan->whole = add_cell(
         (Cell){.kind = CELL_FRAME, .start = VG_MIN(bottom, top), .end = top, .plan = plan});
      if (info && plan->variables->count)
         add_variables(plan);
      if (plan->cell_count && function_has(info, SHARES_ANY_SLOT) && shape->uses_frame_pointer &&
          !shape->prologue.is_realigned)
         plan->whole->start = VG_MIN(plan->whole->start, bottom_under_frame_pointer(plan));
      shape->plan = plan;
   }
   part->plan = shape->plan;
   return part->plan;
}

/* A cell's rank among those that hold an offset: 0 if it does not hold it. */
static UInt fitness(const Cell *cell, Long offset) {
   if (!cell || offset < cell->start || offset >= cell->end)
      return 0;
   return 1 + (offset >= cell->offset && offset < end_of_variable(cell));
}

static Cell *fitter(Cell *best, Cell *next, Long offset) {
   UInt rank = fitness(next, offset), best_rank = fitness(best, offset);
   return rank > best_rank || (rank && rank == best_rank && next < best) ? next : best;
}

static Cell *cell_in_slot(const FramePlan *plan, const SharedSlot *slot, Long offset, Addr ip) {
   Cell *best = NULL;
   UInt position = 0;
   for (const Placed *next = NULL; (next = next_in_scope(plan->variables, slot, ip, &position));)
      best = fitter(best, cell_of_placed(plan, next), offset);
   /* Outside a variable's scope, its memory may hold a larger temporary. */
   if (best || !plan->info->compilation.is_optimised)
      return best;
   UInt wanted = 1 + (offset < slot->end);
   for (const Placed *next = slot->first; next <= slot->last && fitness(best, offset) < wanted;
        next++)
      best = fitter(best, cell_of_placed(plan, next), offset);
   return best;
}

/* The last cell that starts at or below the offset, or NULL. */
static Cell *cell_up_to(const FramePlan *plan, Long offset, Bool is_realigned) {
   Cell *cells = plan->cells;
   UInt count = COUNT_LEADING(
      index, plan->cell_count,
      cells[index].is_realigned == is_realigned ? cells[index].offset <= offset : is_realigned);
   return count && cells[count - 1].is_realigned == is_realigned ? &cells[count - 1] : NULL;
}

static Cell *cell_at_offset(const FramePlan *plan, Long offset, Bool is_realigned, Addr ip) {
   const Cell *near = cell_up_to(plan, offset, is_realigned);
   return near ? cell_in_slot(plan, slot_up_to(plan->variables, near->offset, is_realigned), offset,
                              ip)
               : NULL;
}

Cell *cell_at(const FramePlan *plan, const FramePlace *place, Addr addr, Addr ip) {
   Cell *cell = cell_at_offset(plan, (Long)(addr - place->origin), False, ip);
   return cell || !place->realigned_origin
             ? cell
             : cell_at_offset(plan, (Long)(addr - place->realigned_origin), True, ip);
}

Bool has_red_zone(const FramePlan *plan) { return !plan->info || may_use_red_zone(plan->shape); }

Cell *variable_cell_at(const FramePlan *plan, Long offset, Addr ip) {
   return cell_of_placed(plan, variable_at(plan->variables, offset, ip));
}

Gap gap_around(const FramePlan *plan, Long offset) {
   Gap gap = {(Int)VG_MIN(plan->whole->start, offset), plan->whole->end, NULL, NULL};
   const Cell *near = cell_up_to(plan, offset, False);
   const Cell *above = near ? near + 1 : plan->cells;
   if (above < plan->cells + plan->cell_count) {
      gap.above = above;
      gap.end = VG_MIN(gap.end, above->offset);
   }
   if (near) {
      gap.below = cell_of_placed(plan, slot_up_to(plan->variables, near->offset, False)->longest);
      gap.below = gap.below ? gap.below : near;
      gap.start = end_of_variable(gap.below);
   }
   return gap;
}

const Variable *unsized_variable_at(const FramePlan *plan, Long offset, Addr ip) {
   const Placed *placed =
      variable_at(plan->variables, offset, function_has(plan->info, SHARES_NO_SLOT) ? 0 : ip);
   return placed && placed->is_vague ? placed->variable : NULL;
}
