/* Brings DWARF's variables, which count from various registers, to the frame's origin. */
#include "areas/stack/plan.h"

#include "base/give_up.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

#define MAX_CELLS (1UL << 27)
/* Keeps sums of offsets within an Int, whatever the debug information says. */
#define LARGEST_OFFSET (1 << 29)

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

/* False if the variable's place cannot be told from the origin. */
static Bool locate(const FunctionShape *shape, Bool is_origin_rbp, Cell *cell) {
   const Variable *variable = cell->variable;
   cell->offset = variable->offset;
   if (variable->size == 0 || variable->size > LARGEST_OFFSET || cell->offset > LARGEST_OFFSET ||
       cell->offset < -LARGEST_OFFSET)
      return False;
   switch (variable->base) {
   case BASE_CFA:
      return !is_origin_rbp;
   case BASE_RBP:
      cell->offset -= is_origin_rbp ? 0 : FRAME_POINTER_OFFSET;
      return shape->uses_frame_pointer;
   default:
      cell->is_realigned = shape->prologue.is_realigned;
      cell->offset -= (Int)shape->body_offset;
      return shape->prologue.is_realigned ? shape->prologue.alignment && !is_origin_rbp
                                          : shape->body_offset != 0;
   }
}

static Int compare_cells(const void *first, const void *second) {
   const Cell *one = first;
   const Cell *other = second;
   if (one->is_realigned != other->is_realigned)
      return one->is_realigned - other->is_realigned;
   return (one->offset > other->offset) - (one->offset < other->offset);
}

/* Temporaries lie below the stack protector's canary. Returns that as the top of the locals, unless
   a variable lies between the two. */
static Int below_canary(Int top, const Cell *cells, UInt count, Int canary) {
   for (const Cell *cell = cells; cell < cells + count; cell++)
      if (cell->offset < top && cell->offset + (Int)cell->variable->size > canary)
         return top;
   return VG_MIN(top, canary);
}

/* Clang gives a list of locations even to a scalar whose address is taken. */
static Bool is_addressed_in_list(const Cell *cell) {
   return cell->variable->is_listed && function_has(cell->plan->info, LISTS_OWN_MEMORY) &&
          !cell->is_realigned && takes_address_of(cell->plan->shape, cell->offset);
}

static void add_variables(FramePlan *plan, Bool is_origin_rbp) {
   const FunctionInfo *info = plan->info;
   Cell *cells =
      VG_(malloc)("taintcheck.cells", (info->variable_count + info->vague_count) * sizeof *cells);
   UInt count = 0;
   UInt realigned_count = 0;
   for (UInt index = 0; index < info->variable_count + info->vague_count; index++) {
      Cell cell = {.kind = CELL_VARIABLE, .variable = &info->variables[index], .plan = plan};
      if (locate(plan->shape, is_origin_rbp, &cell) &&
          (index < info->variable_count || is_addressed_in_list(&cell))) {
         cells[count++] = cell;
         realigned_count += cell.is_realigned;
      }
   }
   VG_(ssort)(cells, count, sizeof *cells, compare_cells);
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

   plan->cell_count = count;
   for (UInt index = 0; index < count; index++) {
      Cell *cell = add_cell(cells[index]);
      plan->cells = index ? plan->cells : cell;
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
      Bool is_origin_rbp = rule->cfa_kind == CFA_BEHIND_RBP;
      Int top = is_origin_rbp ? 0 : -(Int)shape->saved_bytes;
      Int bottom = is_origin_rbp ? 0 : -(Int)VG_MIN(shape->deepest_offset, LARGEST_OFFSET);
      FramePlan *plan = VG_(perm_malloc)(sizeof *plan, sizeof(Addr));
      *plan = (FramePlan){.shape = shape, .info = info, .object = object};
      plan->whole = add_cell(
         (Cell){.kind = CELL_FRAME, .start = VG_MIN(bottom, top), .end = top, .plan = plan});
      if (info && info->variable_count + info->vague_count && !info->has_other_base &&
          !shape->is_fragment)
         add_variables(plan, is_origin_rbp);
      if (plan->cell_count && function_has(info, SHARES_ANY_SLOT) && shape->uses_frame_pointer &&
          !shape->prologue.is_realigned)
         plan->whole->start = VG_MIN(plan->whole->start, bottom_under_frame_pointer(plan));
      shape->plan = plan;
   }
   part->plan = shape->plan;
   return part->plan;
}

Cell *cell_at(const FramePlan *plan, const FramePlace *place, Addr addr, Addr ip) {
   Cell *best = NULL;
   UInt best_score = 0;
   for (Cell *cell = plan->cells; cell < plan->cells + plan->cell_count; cell++) {
      Range range = range_of_cell(cell, place);
      if (!range_holds(range, addr, 1))
         continue;
      const Variable *variable = cell->variable;
      Range exact = {range.start + cell->offset - cell->start, variable->size};
      Bool is_current = is_in_scope(variable, ip);
      /* Outside a variable's scope, its memory may hold a larger temporary. */
      if (!is_current && !plan->info->compilation.is_optimised)
         continue;
      UInt score = 1 + 2 * is_current + range_holds(exact, addr, 1);
      if (score > best_score) {
         best = cell;
         best_score = score;
      }
   }
   return best;
}

Cell *variable_cell_at(const FramePlan *plan, Long offset, Addr ip) {
   for (Cell *cell = plan->cells; cell < plan->cells + plan->cell_count && cell->offset <= offset;
        cell++)
      if (offset < end_of_variable(cell) && (!ip || is_in_scope(cell->variable, ip)))
         return cell;
   return NULL;
}

Gap gap_around(const FramePlan *plan, Long offset) {
   Gap gap = {(Int)VG_MIN(plan->whole->start, offset), plan->whole->end, NULL, NULL};
   for (const Cell *cell = plan->cells; cell < plan->cells + plan->cell_count && !gap.above;
        cell++) {
      if (cell->offset > offset) {
         gap.above = cell;
         gap.end = VG_MIN(gap.end, cell->offset);
      } else if (!gap.below || end_of_variable(cell) > gap.start) {
         gap.below = cell;
         gap.start = end_of_variable(cell);
      }
   }
   return gap;
}

const Variable *unsized_variable_at(const FramePlan *plan, Long offset, Addr ip) {
   const FunctionInfo *info = plan->info;
   for (const Variable *variable = info->vague; variable < info->vague + info->vague_count;
        variable++)
      if (variable->base != BASE_RSP &&
          variable->offset - (variable->base == BASE_RBP ? FRAME_POINTER_OFFSET : 0) == offset &&
          (function_has(info, SHARES_NO_SLOT) || is_in_scope(variable, ip)))
         return variable;
   return NULL;
}
