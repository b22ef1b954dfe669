/* Keeps each optimised function's watched slots and the places where they fall empty, and makes a
   running frame's areas vacant or refills them. */
#include "areas/stack/vacancies.h"

#include "analysis/lifetimes.h"
#include "areas/stack/stack.h"
#include "base/options.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_xarray.h"

/* Each refill unwinds the stack, and a loop would need one in every round. */
enum { MOST_REFILLS = 16 };

typedef struct Vacancies {
   XArray *vacatings; /* sorted by ip; NULL if there are none */
   UInt slot_count;
   struct {
      WatchedSlot place;
      Cell *temporary; /* NULL until a site needs it */
   } slots[];
} Vacancies;

Bool may_have_vacatings(const FunctionInfo *function) {
   return options.check_scopes && function_has(function, KEEPS_CALLS_IN_SCOPE) &&
          function->has_early_ends;
}

static void add_vacating(void *context, Addr ip, ULong slots) {
   FramePlan *plan = context;
   Vacating vacating = {.ip = ip, .is_on = ~0UL, .slots = slots, .plan = plan};
   if (!frame_rule_at(ip, &vacating.rule) || !has_locals_under(&vacating.rule))
      return;
   XArray **list = &plan->vacancies->vacatings;
   if (!*list)
      *list = VG_(newXA)(VG_(malloc), "taintcheck.vacancies", VG_(free), sizeof vacating);
   VG_(addToXA)(*list, &vacating);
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
   if (plan->vacancies)
      return plan->vacancies;
   UInt count = 0;
   const WatchedSlot *slots =
      may_have_vacatings(plan->info) ? watched_slots(plan->shape, &count) : NULL;
   Vacancies *vacancies = plan->vacancies =
      VG_(calloc)("taintcheck.vacancies", 1, sizeof *vacancies + count * sizeof *vacancies->slots);
   for (UInt index = 0; index < count; index++)
      vacancies->slots[index].place = slots[index];
   if (count)
      find_ends_in_slots(plan->shape, add_vacating, plan);
   vacancies->slot_count = vacancies->vacatings ? count : 0;
   number_cells(plan);
   return vacancies;
}

static Int compare_ips(const void *one, const void *other) {
   return (*(const Addr *)one > *(const Addr *)other) - (*(const Addr *)one < *(const Addr *)other);
}

Vacating *vacating_at(FramePlan *plan, Addr ip) {
   XArray *list = vacancies_of(plan)->vacatings;
   Word index = 0;
   return list && VG_(lookupXA_UNSAFE)(list, &ip, &index, NULL, compare_ips)
             ? VG_(indexXA)(list, index)
             : NULL;
}

Cell *cell_of_temporary_at(FramePlan *plan, Long offset) {
   Vacancies *vacancies = may_have_vacatings(plan->info) ? vacancies_of(plan) : NULL;
   for (UInt index = 0; vacancies && index < vacancies->slot_count; index++) {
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

/* A write with such a mark would not have been seen. */
static Bool is_in_other_area(const Frame *frame, Addr addr) {
   for (const Local *local = frame->fixed; local; local = local->next)
      if (!local->guessing_site && !is_vacant(local->mark) &&
          range_holds(range_of(local->mark), addr, 1) &&
          (local->cell->kind != CELL_FRAME || local->cell == frame->plan->whole))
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
   XArray *all = frame->plan->vacancies->vacatings;
   for (Word index = 0; index < VG_(sizeXA)(all); index++) {
      Vacating *vacating = VG_(indexXA)(all, index);
      if (vacating->slots & slot && (vacating == last || !(last->slots & slot)) &&
          ++vacating->refills >= MOST_REFILLS) {
         vacating->slots &= ~slot;
         vacating->is_on = vacating->slots ? ~0UL : 0;
      }
   }
}
