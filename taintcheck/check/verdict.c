/* Judges an access by the state of its pointer's mark, and then asks the allowances. In doubt, a
   pointer counts as having no mark, and gets Memcheck's weaker check. */
#include "check/verdict.h"

#include "areas/area.h"
#include "areas/heap/slots.h"
#include "areas/stack/vacancies.h"
#include "base/range.h"
#include "base/stats.h"
#include "check/allowance.h"
#include "marks/address_space.h"
#include "marks/table.h"
#include "marks/unset.h"

SizeT (*bytes_unnoticed)(Pointer pointer, SizeT legal, SizeT size, AccessKind kind);
Bool (*lacks_needed_mark)(ThreadId tid, Pointer pointer);

static SizeT legal_without_mark(Addr addr, SizeT size) {
   if (!is_heap_address(addr))
      return bytes_within(UNMARKED_RANGE, addr, size);
   Slot slot = slot_at(addr);
   return slot.span ? bytes_within(range_of(current_mark(*slot_word(slot))), addr, size) : 0;
}

/* The mark is an area's, live or dead. */
static SizeT judge_with_allowances(Access *access) {
   const Pointer *pointer = &access->pointer;
   for (const Allowance *allowance = NULL;;) {
      AreaKind area = info_of(pointer->mark)->kind;
      MarkState state = mark_state(pointer->mark);
      if (state == MARK_IS_NONE)
         break;
      if (state == MARK_IS_LIVE && is_vacant(pointer->mark))
         state = MARK_IS_DEAD;
      SizeT legal = state == MARK_IS_LIVE
                       ? bytes_within(range_of(pointer->mark), pointer->addr, access->size)
                       : 0;
      if (legal == access->size)
         return legal;
      allowance =
         use_next_allowance(allowance, state == MARK_IS_LIVE ? LIVE(area) : DEAD(area), access);
      if (!allowance)
         return legal;
      if (allowance->outcome == AS_UNMARKED)
         break;
   }
   return legal_without_mark(pointer->addr, access->size);
}

/* A load may start below the area that it is meant for. */
static Addr address_meant(const Access *access) {
   Addr start = range_of(access->pointer.mark).start;
   Bool straddles = access->kind == ACCESS_READ && access->size <= WIDEST_ACCESS &&
                    start - access->pointer.addr < access->size;
   return straddles ? start : access->pointer.addr;
}

SizeT judge_by_marks(Pointer pointer, SizeT size, AccessKind kind) {
   if (pointer.mark == NO_MARK) {
      stats.slow_unmarked++;
      return legal_without_mark(pointer.addr, size);
   }
   MarkState state = mark_state(pointer.mark);
   if (state == MARK_IS_NONE) {
      stats.slow_mixed++;
      return legal_without_mark(pointer.addr, size);
   }
   Access access = {.pointer = pointer, .size = size, .kind = kind};
   if (state == MARK_IS_DEAD) {
      stats.slow_dead++;
      access.pointer.mark = whole_mark(pointer.mark);
      return judge_with_allowances(&access);
   }
   stats.slow_live++;
   if (is_open_guess(pointer.mark)) {
      if (use_next_allowance(NULL, BEFORE_BINDING, &access))
         return size;
      bind_if_guess(pointer.mark, address_meant(&access));
   }
   /* What leaves a container's block or variable too is a fault of that, and has its allowances. */
   if (info_of(pointer.mark)->kind == AREA_ELEMENTS &&
       !range_holds(range_of(whole_mark(pointer.mark)), pointer.addr, size))
      access.pointer.mark = whole_mark(pointer.mark);
   return judge_with_allowances(&access);
}

Bool may_free_by_address(Pointer pointer) {
   MarkState state = mark_state(pointer.mark);
   /* A chunk may fill its block, or be how the allocator finds the block. */
   return state == MARK_IS_NONE || info_of(pointer.mark)->kind == AREA_CHUNK ||
          (state == MARK_IS_DEAD && info_of(pointer.mark)->kind == AREA_HEAP &&
           is_heap_address(pointer.addr) &&
           use_next_allowance(NULL, DEAD(AREA_HEAP), &(Access){.pointer = pointer}));
}

SizeT reach_by_marks(Pointer pointer) {
   SizeT reach = 0;
   if (LIKELY(reaches_within_extent(pointer, HEAP_END, &reach)))
      return reach;
   if (mark_state(pointer.mark) == MARK_IS_NONE && !has_unset_entry(pointer.mark) &&
       !(lacks_needed_mark && is_heap_address(pointer.addr)))
      return legal_without_mark(pointer.addr, HEAP_END);
   return 0;
}

static Rules program_rules = {judge_by_marks, reach_by_marks};
static void (*observer)(Addr start, SizeT size, AccessKind kind);

SizeT (*judge_access)(Pointer pointer, SizeT size, AccessKind kind) = judge_by_marks;
Addr end_of_plain_reach = HEAP_END;

SizeT reach_by_rules(Pointer pointer) { return observer ? 0 : program_rules.reach(pointer); }

static SizeT legal_and_observed(Pointer pointer, SizeT size, AccessKind kind) {
   observer(pointer.addr, size, kind);
   return program_rules.judge(pointer, size, kind);
}

void set_program_rules(Rules rules) {
   program_rules = rules;
   set_access_observer(observer);
}

void set_access_observer(void (*observe)(Addr start, SizeT size, AccessKind kind)) {
   observer = observe;
   judge_access = observer ? legal_and_observed : program_rules.judge;
   end_of_plain_reach = judge_access == judge_by_marks ? HEAP_END : 0;
}
