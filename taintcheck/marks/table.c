/* The parts of the mark table that are not on a hot path. */
#include "marks/table.h"

#include "base/give_up.h"
#include "core/tuning.h"

#ifndef MAX_ENTRIES
#define MAX_ENTRIES MOST_ENTRIES
#endif

EntryInfo *entry_infos;
UInt entries_used;
void (*end_parts)(Mark whole);
Mark (*find_whole_mark)(Mark mark);

void mark_table_init(void) {
   entry_infos = reserve_table(MAX_ENTRIES * sizeof *entry_infos);
   set_extent(NO_MARK, UNMARKED_RANGE.start, UNMARKED_RANGE.size);
   entries_used = RESERVED_ENTRIES;
   prefer_huge_pages(MARK_TABLE + HUGE_PAGE_SIZE, MARK_TABLE_SIZE - HUGE_PAGE_SIZE);
}

static const HChar *cure_for(AreaKind kind, Bool are_live) {
   switch (kind) {
   case AREA_LOCAL:
      return "locals. Run with --check-stack=no.";
   case AREA_GLOBAL:
   case AREA_THREAD_LOCAL:
      return "globals or thread-locals. Run with --check-globals=no.";
   case AREA_MEMBER:
      return "members. Run with --sub-objects=no.";
   case AREA_ELEMENTS:
      return "containers. Run with --check-containers=no.";
   default:
      return are_live ? "blocks that are still live. Run the program on a smaller input."
                      : "blocks now freed, and no mark is used twice. Make shorter runs.";
   }
}

/* A long run can fill the table while few areas are live: entries retire, and those of a thread's
   variables or an unloaded library's are never reused. The message goes by the newest entries,
   which show what is growing. */
static __attribute__((noinline, noreturn)) void give_up_when_full(void) {
   enum { LATEST = 1 << 20 };
   Int live_less_ended = 0;
   UInt of_kind[AREA_KIND_COUNT] = {0};
   AreaKind commonest = AREA_HEAP;
   for (UInt entry = entries_used > LATEST ? entries_used - LATEST : 0; entry < entries_used;
        entry++) {
      EntryInfo info = entry_infos[entry];
      if (info.kind == AREA_NONE)
         continue;
      live_less_ended += info.flags & ENTRY_IS_LIVE ? 1 : -1;
      if (++of_kind[info.kind] > of_kind[commonest])
         commonest = info.kind;
   }
   give_up("the mark table is full, with %u entries.\nThe latest went to %s", entries_used,
           cure_for(commonest, live_less_ended > 0));
}

UInt unused_entry(void) {
   if (entries_used == MAX_ENTRIES)
      give_up_when_full();
   return entries_used++;
}

/* Undoes make_mark, with the inverses of its factors modulo 2^32. */
UInt generation_of(Mark mark) {
   UInt bits = (UInt)(mark >> 32) * 0x0CF0B109U;
   return (bits ^ bits >> 16) * 0x64EA2D65U ^ scramble_key(entry_of(mark));
}

MarkState mark_state(Mark mark) {
   UInt entry = entry_of(mark);
   if (entry == 0 || entry >= entries_used || mark % sizeof(Extent))
      return MARK_IS_NONE;
   EntryInfo info = entry_infos[entry];
   UInt generation = generation_of(mark);
   if (info.kind == AREA_NONE)
      return MARK_IS_NONE;
   if (generation == info.generation && (info.flags & ENTRY_IS_LIVE))
      return MARK_IS_LIVE;
   if (generation - 1 < info.generation && !(info.flags & ENTRY_IS_FORGETFUL))
      return MARK_IS_DEAD;
   return MARK_IS_NONE;
}

void mark_revive(MarkPool *pool, Mark mark) {
   if (pool->first_free == entry_of(mark))
      pool->first_free = (UInt)extent_of(mark)->low;
   info_of(mark)->flags |= ENTRY_IS_LIVE;
   set_extent(mark, 0, 0);
}

void mark_set_range(Mark mark, Range range) {
   if (info_of(mark)->flags & ENTRY_IS_DIVERTED)
      set_extent(mark, range.start + range.size, -range.size);
   else
      set_extent(mark, range.start, range.size);
}

Addr latest_place_of(Mark mark) {
   UInt entry = entry_of(mark);
   if (entry_infos[entry].flags & ENTRY_IS_LIVE)
      return range_of(current_mark(entry)).start;
   return ((ULong)mark_table[entry].low >> 32) * PLACE_UNIT;
}

Bool cover_same_range(Mark one, Mark other) {
   const Extent *first = extent_of(one);
   const Extent *second = extent_of(other);
   /* A quick way out: it compares start + end, which is the same even if an extent is stored
      reversed. */
   if ((ULong)first->low + first->high - 2 * one != (ULong)second->low + second->high - 2 * other)
      return False;
   return mark_state(one) == MARK_IS_LIVE && mark_state(other) == MARK_IS_LIVE &&
          range_of(one).start == range_of(other).start;
}
