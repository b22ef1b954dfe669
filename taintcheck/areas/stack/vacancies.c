/* Keeps each optimised function's watched slots and the places where they fall empty, and makes a
   running frame's areas vacant or refills them. */
#include "areas/stack/vacancies.h"

#include "analysis/lifetimes.h"
#include "areas/stack/stack.h"
#include "base/options.h"
#include "base/search.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"

/* Each refill unwinds the stack, and a loop would need one in every round. */
enum { MOST_REFILLS = 16 };

typedef struct Vacancies {
   Vacating *vacatings; /* sorted by ip */
   UInt vacating_count, slot_count;
   struct {
      WatchedSlot place;
      Cell *temporary; /* NULL until a site needs it */
   } slots[];
} Vacancies;

Bool may_have_vacatings(const FunctionInfo *function) {
   return options.check_scopes && function_has(function, KEEPS_CALLS_IN_SCOPE) &&
          function->has_early_ends;
}

static void add_vacatings(FramePlan *plan, const SlotEnd *ends, UInt count) {
   Vacancies *vacancies = plan->vacancies;
   vacancies->vacatings = VG_(malloc)("taintcheck.vacancies", count * sizeof(Vacating));
   for (const SlotEnd *end = ends; end < ends + count; end++) {
      Vacating vacating = {.ip = end->ip, .is_on = ~0UL, .slots = end->slots, .plan = plan};
      if (frame_rule_at(end->ip, &vacating.rule) && has_locals_under(&vacating.rule))
         vacancies->vacatings[vacancies->vacating_count++] = vacating;
   }
}

static void number_cells(FramePlan *plan) {
   const Vacancies *vacancies = plan->vacancies;
   UInt slot = 0;
   for (Cell *cell = plan->cells; cell < plan->cells + plan->cell_count; cell++) {
      while (slot < vacancies->slot_count && vacancies->slots[slot].place.end <= cell->offset)
         slot++;
      if (slot < vacancies->slot_count && vacancies->slots[slot].place.start <= cell->offset)
         cell->slot = 1ULL << slot;
   }
}

static Vacancies *vacancies_of(FramePlan *plan) {
   static Vacancies none;
   if (plan->vacancies)
      return plan->vacancies;
   plan->vacancies = &none;
   if (!may_have_vacatings(plan->info))
      return &none;
   SlotEnds *found = find_slot_ends(plan->shape);
   if (found->end_count) {
      Vacancies *vacancies = plan->vacancies =
         VG_(calloc)("taintcheck.vacancies", 1,
                     sizeof *vacancies + found->slot_count * sizeof *vacancies->slots);
      for (UInt index = 0; index < found->slot_count; index++)
         vacancies->slots[index].place = found->slots[index];
      add_vacatings(plan, first_end_in(found), found->end_count);
      vacancies->slot_count = vacancies->vacating_count ? found->slot_count : 0;
      number_cells(plan);
   }
   VG_(free)(found);
   return plan->vacancies;
}

Vacating *vacating_at(FramePlan *plan, Addr ip) {
   const Vacancies *vacancies = vacancies_of(plan);
   Vacating *all = vacancies->vacatings;
   UInt place = COUNT_LEADING(index, vacancies->vacating_count, all[index].ip < ip);
   return place < vacancies->vacating_count && all[place].ip == ip ? &all[place] : NULL;
}

Cell *cell_of_temporary_at(FramePlan *plan, Long offset) {
   Vacancies *vacancies = vacancies_of(plan);
   for (UInt index = 0; index < vacancies->slot_count; index++) {
      const WatchedSlot *slot = &vacancies->slots[index].place;
      Cell **cell = &vacancies->slots[index].temporary;
      if (offset < slot->start || offset >= slot->end_of_temporary)
         continue;
      if (!*cell)
         *cell = add_cell((Cell){.kind = CELL_FRAME,
                                 .offset = slot->start,
                                 .start = VG_MIN(plan->whole->start, slot->start),
                                 .end = plan->whole->end,
                                 .plan = plan,
                                 .ip = slot->destructor,
                                 .is_unnamed = True,
                                 .slot = 1ULL << index});
      return *cell;
   }
   return NULL;
}

static void set_vacant(Mark mark, Bool is_empty) {
   EntryInfo *info = info_of(mark);
   info->flags = (info->flags & ~ENTRY_IS_VACANT) | (is_empty ? ENTRY_IS_VACANT : 0);
   mark_set_diverted(mark, is_empty);
}

void vacate_if_empty(Local *local) {
   if (local->cell->slot & local->frame->empty_slots && !local->guessing_site)
      set_vacant(local->mark, True);
}

void vacate_slots(Addr cfa_base, ULong handle, Vacating *vacating) {
   (void)handle;
   Frame *frame = frame_at(cfa_base + vacating->rule.cfa_offset);
   if (!frame || frame->plan != vacating->plan || !(vacating->slots & ~frame->empty_slots))
      return;
   frame->empty_slots |= vacating->slots;
   frame->last_vacating = vacating;
   for (Local *local = frame->fixed; local; local = local->next)
      vacate_if_empty(local);
}

/* A vacant mark's cell says where its frame is. */
static Frame *frame_of_vacant(Mark mark) {
   Frame *frame = frame_at(range_of(mark).start - cell_of_local(mark)->start);
   for (const Local *local = frame ? frame->fixed : NULL; local; local = local->next)
      if (local->mark == mark)
         return frame;
   return (Frame *)frame_of_local(mark);
}

/* A write with such a mark would not have been seen. A variable's bounds may reach down over the
   slot, but its pointer is not used to make something there. */
static Bool is_in_other_area(const Frame *frame, Addr addr) {
   for (const Local *local = frame->fixed; local; local = local->next)
      if (!local->guessing_site && !is_vacant(local->mark) &&
          range_holds(range_of(local->mark), addr, 1) &&
          (local->cell->kind != CELL_FRAME || local->cell == frame->plan->whole) &&
          !(local->cell->kind == CELL_VARIABLE && addr < frame->place.origin + local->cell->offset))
         return True;
   return False;
}

Bool is_surely_after_end(Pointer pointer, Bool is_write) {
   const Frame *frame = frame_of_vacant(pointer.mark);
   Activation activation;
   if (!frame || !find_activation(frame->place.cfa - 2 * sizeof(Addr), &activation))
      return False;
   const FunctionShape *running = function_at(activation.ip);
   ThreadId owner = thread_with_stack_at(pointer.addr);
   /* Another thread may have stopped anywhere, and not at this access. */
   if (!running || running->plan != frame->plan ||
       (activation.is_innermost && owner != VG_INVALID_THREADID && owner != VG_(get_running_tid)()))
      return False;
   Occupancy occupancy = occupancy_at(
      frame->plan->shape, __builtin_ctzll(cell_of_local(pointer.mark)->slot),
      (SlotAccess){activation.ip, (Long)(pointer.addr - frame->place.origin), is_write});
   return occupancy == SURELY_EMPTY ||
          (occupancy == EMPTY_UNLESS_WRITTEN && !is_in_other_area(frame, pointer.addr));
}

void refill_slot(Mark mark) {
   Frame *frame = frame_of_vacant(mark);
   ULong slot = cell_of_local(mark)->slot;
   set_vacant(mark, False);
   if (!frame)
      return;
   for (const Local *local = frame->fixed; local; local = local->next)
      if (local->cell->slot == slot && !local->guessing_site)
         set_vacant(local->mark, False);
   frame->empty_slots &= ~slot;
   /* The latest is the one that has emptied the slot, unless the loop has others. */
   Vacating *last = frame->last_vacating;
   const Vacancies *vacancies = frame->plan->vacancies;
   for (UInt index = 0; index < vacancies->vacating_count; index++) {
      Vacating *vacating = &vacancies->vacatings[index];
      if (vacating->slots & slot && (vacating == last || !(last->slots & slot)) &&
          ++vacating->refills >= MOST_REFILLS) {
         vacating->slots &= ~slot;
         vacating->is_on = vacating->slots ? ~0UL : 0;
      }
   }
}
