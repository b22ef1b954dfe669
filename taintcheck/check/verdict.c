/* The rules. In doubt, a pointer counts as having no mark, and gets Memcheck's weaker check. */
#include "check/verdict.h"

#include "areas/area.h"
#include "areas/globals.h"
#include "areas/heap.h"
#include "areas/root_scans.h"
#include "areas/shared_bases.h"
#include "areas/site.h"
#include "areas/stack.h"
#include "areas/temporaries.h"
#include "core/memory.h"
#include "marks/history.h"
#include "members/members.h"
#include "options.h"
#include "stats.h"
#include "strict/strict.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"

/* Nothing is mapped below this, so it is the least that adding an address can move a pointer. */
#define LOWEST_ADDRESS (1UL << 20)

static SizeT bytes_within(Range range, Addr addr, SizeT size) {
   SizeT offset = addr - range.start;
   return offset < range.size ? VG_MIN(size, range.size - offset) : 0;
}

SizeT mapped_bytes(Addr start, SizeT size) {
   Addr addr = start;
   while (addr - start < size) {
      const NSegment *segment = VG_(am_find_nsegment)(addr);
      if (!segment || !((segment->kind & (SkAnonC | SkFileC | SkShmC)) ||
                        VG_(am_addr_is_in_extensible_client_stack)(addr)))
         break;
      addr = segment->end + 1;
   }
   return VG_MIN(size, addr - start);
}

static SizeT legal_without_mark(Addr addr, SizeT size) {
   if (!is_heap_address(addr))
      return bytes_within(UNMARKED_RANGE, addr, size);
   Slot slot = slot_at(addr);
   return slot.span ? bytes_within(range_of(current_mark(*slot_word(slot))), addr, size) : 0;
}

/* When one end of a pointer difference has lost its mark, the offset keeps the other's, and hands
   it to any unmarked pointer that it is added to. The sum lies as far from the area as that
   pointer lies from 0, in memory that no area claims. A real stray hardly ever does. */
static Bool is_borrowed_mark(Range range, Addr addr) {
   SizeT distance = addr < range.start ? range.start - addr : addr - range.start - range.size;
   return !range_holds(range, addr, 0) && distance >= LOWEST_ADDRESS && !is_heap_address(addr) &&
          mapped_bytes(addr, 1) && !describe_address(addr).kind;
}

/* After a realloc, programs move their pointers by `new - old`. Held in an int, that difference
   has no mark, so the pointer keeps the old block's. */
static Bool was_moved_after_realloc(Pointer pointer) {
   Mark block = heap_block_near(pointer.addr);
   if (!block || maker_of(block) != MADE_BY_REALLOC)
      return False;
   const FreedBlock *old = history_by_mark(pointer.mark);
   return !old || !range_holds(old->range, pointer.addr, 0);
}

Bool may_be_partial(Pointer pointer, SizeT size, AccessKind kind) {
   Bool is_word = size == 4 || size == 8 || size == 16 || size == 32;
   return kind == ACCESS_READ && options.partial_loads_ok && is_word &&
          !(pointer.addr & (size - 1));
}

static Bool is_word_read(Addr addr, SizeT size, AccessKind kind) {
   return kind == ACCESS_READ && size == sizeof(Addr) && addr % sizeof(Addr) == 0;
}

static SizeT legal_with_live_mark(Pointer pointer, SizeT size, AccessKind kind) {
   /* A load may start below the area that it is meant for. If it may be a partial one, it cannot
      tell which side of an open guess is meant. */
   Addr start = range_of(pointer.mark).start;
   Bool straddles = kind == ACCESS_READ && size <= 32 && start - pointer.addr < size;
   if (straddles && start != pointer.addr && is_open_guess(pointer.mark) &&
       may_be_partial(pointer, size, kind))
      return size;
   bind_if_guess(pointer.mark, straddles ? start : pointer.addr);
   if (info_of(pointer.mark)->kind == AREA_GLOBAL &&
       !range_holds(range_of(pointer.mark), pointer.addr, 1))
      global_unmark_if_relative_table(pointer.mark, pointer.addr);
   AreaKind area = info_of(pointer.mark)->kind;
   if (area == AREA_LOCAL && pointer.addr < range_of(pointer.mark).start)
      frame_mark_reach_down(pointer.mark, pointer.addr);
   else if (area == AREA_LOCAL)
      widen_if_temporary(pointer, size);
   Range range = range_of(pointer.mark);
   if (area == AREA_NONE ||
       (area == AREA_LOCAL && !range_holds(range, pointer.addr, size) &&
        (is_copy_of_stack(pointer, size) || is_reached_from_shared_base(pointer, size) ||
         is_in_released_slot(pointer, size))) ||
       (area == AREA_GLOBAL && kind == ACCESS_READ && is_probe_beyond_table(pointer, size)) ||
       (is_word_read(pointer.addr, size, kind) && is_scan_from_live_area(pointer)) ||
       is_borrowed_mark(range, pointer.addr))
      return legal_without_mark(pointer.addr, size);
   return bytes_within(range, pointer.addr, size);
}

/* A stale pointer still points to where its area was. A dead mark anywhere else was borrowed. */
static Bool is_stale(Pointer pointer) {
   AreaKind area = info_of(pointer.mark)->kind;
   if (area == AREA_HEAP)
      return is_heap_address(pointer.addr) && !was_moved_after_realloc(pointer);
   Bool is_near =
      pointer.addr - latest_place_of(pointer.mark) + LOWEST_ADDRESS < 2 * LOWEST_ADDRESS;
   if (area != AREA_LOCAL)
      return is_near;
   return (is_near || thread_with_stack_at(pointer.addr)) && !is_in_restored_frame(pointer);
}

static SizeT legal_with_dead_mark(Pointer pointer, SizeT size, AccessKind kind) {
   Bool is_deliberate =
      info_of(pointer.mark)->kind == AREA_LOCAL &&
      ((is_word_read(pointer.addr, size, kind) && is_scan_from_dead_local(pointer)) ||
       is_copy_of_stack(pointer, size));
   return !is_deliberate && is_stale(pointer) ? 0 : legal_without_mark(pointer.addr, size);
}

SizeT legal_by_marks(Pointer pointer, SizeT size, AccessKind kind) {
   if (pointer.mark == NO_MARK) {
      stats.slow_unmarked++;
      return legal_without_mark(pointer.addr, size);
   }
   pointer.mark = mark_to_judge(pointer);
   switch (mark_state(pointer.mark)) {
   case MARK_IS_LIVE:
      stats.slow_live++;
      return legal_with_live_mark(pointer, size, kind);
   case MARK_IS_DEAD:
      stats.slow_dead++;
      return legal_with_dead_mark(pointer, size, kind);
   default:
      stats.slow_mixed++;
      return legal_without_mark(pointer.addr, size);
   }
}

Bool may_free_by_address(Pointer pointer) {
   MarkState state = mark_state(pointer.mark);
   /* A chunk may fill its block, or be how the allocator finds the block. */
   return state == MARK_IS_NONE || info_of(pointer.mark)->kind == AREA_CHUNK ||
          (state == MARK_IS_DEAD && was_moved_after_realloc(pointer));
}

/* A value that is no mark can find any bits in the table, so `end` keeps it from our own memory. */
static inline Bool reaches_within_extent(Pointer pointer, Addr end, SizeT *reach) {
   const Extent *extent = extent_of(pointer.mark);
   Long first = (Long)(pointer.addr + pointer.mark);
   if (UNLIKELY(first < extent->low || first > extent->high || pointer.addr >= end))
      return False;
   *reach = VG_MIN((ULong)extent->high - first, end - pointer.addr);
   return True;
}

SizeT reach_by_marks(Pointer pointer) {
   SizeT reach = 0;
   if (LIKELY(reaches_within_extent(pointer, HEAP_END, &reach)))
      return reach;
   if (mark_state(pointer.mark) == MARK_IS_NONE &&
       !(strict_rule_is_on && is_heap_address(pointer.addr)))
      return legal_without_mark(pointer.addr, HEAP_END);
   return 0;
}

static Rules program_rules = {legal_by_marks, reach_by_marks};
static void (*observer)(Addr start, SizeT size, AccessKind kind);

SizeT (*legal_bytes)(Pointer pointer, SizeT size, AccessKind kind) = legal_by_marks;
/* 0 under other rules, which shuts the short way through access_reach with no test of its own. */
static Addr plain_end = HEAP_END;

SizeT access_reach(Pointer pointer) {
   SizeT reach = 0;
   if (LIKELY(reaches_within_extent(pointer, plain_end, &reach)))
      return reach;
   return observer ? 0 : program_rules.reach(pointer);
}

static SizeT legal_and_observed(Pointer pointer, SizeT size, AccessKind kind) {
   observer(pointer.addr, size, kind);
   return program_rules.legal(pointer, size, kind);
}

void set_program_rules(Rules rules) {
   program_rules = rules;
   set_access_observer(observer);
}

void set_access_observer(void (*observe)(Addr start, SizeT size, AccessKind kind)) {
   observer = observe;
   legal_bytes = observer ? legal_and_observed : program_rules.legal;
   plain_end = legal_bytes == legal_by_marks ? HEAP_END : 0;
}
