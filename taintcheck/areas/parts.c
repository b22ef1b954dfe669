/* Makes, finds and ends parts. Its tables are made with the first part. */
#include "areas/parts.h"

#include "areas/area.h"
#include "base/stats.h"

#include "pub_tool_hashtable.h"

#define HISTORY_BITS 17

/* Such an entry is used only for parts that end when their heap block is freed, so a dead mark of
   it always means use after free. */
#define ENTRY_ENDS_WITH_BLOCK (2U << ENTRY_OWNER_SHIFT)

/* One for each entry of the mark table. It counts while the entry has ENTRY_HAS_PARTS. */
typedef struct {
   UInt newest, parts_made;
} Whole;

typedef struct {
   Mark part, whole;
} Ended;

UInt live_parts;

static VgHashTable *by_place;
static Part *parts, *free_parts;
static UInt parts_used;
static Whole *wholes;
/* For each kind, by whether the entry ends with a block. */
static MarkPool pools[AREA_KIND_COUNT][2];
static Ended *history;
static Mark block_freed_long_ago;

static Ended *history_slot(Mark mark) { return &history[mark >> (64 - HISTORY_BITS)]; }

Part *live_part(Mark mark, AreaKind kind) {
   return mark_state(mark) == MARK_IS_LIVE && info_of(mark)->kind == kind
             ? &parts[info_of(mark)->detail]
             : NULL;
}

static Mark whole_of(Mark mark) {
   if (entry_of(mark) >= entries_used || info_of(mark)->kind < FIRST_KIND_OF_PART)
      return mark;
   MarkState state = mark_state(mark);
   if (state == MARK_IS_NONE)
      return mark;
   if (state == MARK_IS_LIVE)
      return parts[info_of(mark)->detail].whole;
   if (history_slot(mark)->part == mark)
      return history_slot(mark)->whole;
   return info_of(mark)->flags & ENTRY_ENDS_WITH_BLOCK ? block_freed_long_ago : NO_MARK;
}

static Word places_differ(const void *left, const void *right) {
   const Part *one = left, *other = right;
   return one->start != other->start || one->shape != other->shape || one->whole != other->whole;
}

static Part key_for(Mark whole, Addr start, UWord shape) {
   return (Part){.key = start + shape, .whole = whole, .start = start, .shape = shape};
}

Part *part_at(Mark whole, Addr start, UWord shape) {
   if (mark_state(whole) != MARK_IS_LIVE || !(info_of(whole)->flags & ENTRY_HAS_PARTS))
      return NULL;
   Part wanted = key_for(whole, start, shape), *newest = &parts[wholes[entry_of(whole)].newest];
   if (!places_differ(newest, &wanted))
      return newest;
   return newest->older ? VG_(HT_gen_lookup)(by_place, &wanted, places_differ) : NULL;
}

/* Most wholes have one part, so the newest of each is found without the hash table, and is not in
   it. */
void part_end(Part *part) {
   EntryInfo *info = info_of(part->mark);
   *history_slot(part->mark) = (Ended){part->mark, part->whole};
   mark_end(&pools[info->kind][!!(info->flags & ENTRY_ENDS_WITH_BLOCK)], part->mark);
   if (part->newer || part->older)
      VG_(HT_gen_remove)(by_place, part->newer ? part : &parts[part->older], places_differ);
   *(part->newer ? &parts[part->newer].older : &wholes[entry_of(part->whole)].newest) = part->older;
   if (part->older)
      parts[part->older].newer = part->newer;
   part->next = free_parts;
   free_parts = part;
   live_parts--;
}

static void end_parts_of(Mark mark) {
   for (const Whole *whole = &wholes[entry_of(mark)]; whole->newest;)
      part_end(&parts[whole->newest]);
   info_of(mark)->flags &= ~ENTRY_HAS_PARTS;
}

static void make_tables(void) {
   by_place = VG_(HT_construct)("taintcheck.parts");
   parts = reserve_table((MOST_PARTS + 1UL) * sizeof *parts);
   wholes = reserve_table(MOST_ENTRIES * sizeof *wholes);
   history = reserve_table(sizeof *history << HISTORY_BITS);
   block_freed_long_ago = mark_begin(&(MarkPool){0}, AREA_HEAP, 0, 0, 0);
   mark_end(&(MarkPool){0}, block_freed_long_ago);
   end_parts = end_parts_of;
   find_whole_mark = whole_of;
}

UInt parts_made_of(Mark whole) {
   return info_of(whole)->flags & ENTRY_HAS_PARTS ? wholes[entry_of(whole)].parts_made : 0;
}

Part *part_begin(AreaKind kind, Mark whole, Range range, UWord shape, Bool may_end_early) {
   if (!parts)
      make_tables();
   if (live_parts == MOST_PARTS)
      return NULL;
   Part *part = free_parts ? free_parts : &parts[++parts_used];
   UInt number = part - parts;
   free_parts = part->next;
   live_parts++;
   stats.part_entries = parts_used;

   Bool ends_with_block = !may_end_early && info_of(whole)->kind == AREA_HEAP;
   *part = key_for(whole, range.start, shape);
   part->mark = mark_begin(&pools[kind][ends_with_block], kind, range.start, range.size, number);
   info_of(part->mark)->flags |= ends_with_block ? ENTRY_ENDS_WITH_BLOCK : 0;

   Whole *list = &wholes[entry_of(whole)];
   part->older = list->newest;
   if (part->older) {
      parts[part->older].newer = number;
      VG_(HT_add_node)(by_place, &parts[part->older]);
   }
   *list = (Whole){number, parts_made_of(whole) + (parts_made_of(whole) < ~0U)};
   info_of(whole)->flags |= ENTRY_HAS_PARTS;
   return part;
}

/* A chunk's mark is never narrowed: it has milder rules, as the allocator uses it too. */
Bool may_cut_part(Mark mark, Range range) {
   if (mark_state(mark) != MARK_IS_LIVE || info_of(mark)->kind == AREA_CHUNK ||
       !range_holds(range_of(mark), range.start, range.size))
      return False;
   bind_if_guess(mark, range.start);
   return mark_state(mark) == MARK_IS_LIVE &&
          is_within_extent((Pointer){range.start, mark}, range.size);
}

static Mark mark_for_distances(Mark mark) {
   const Part *part = live_part(mark, AREA_ELEMENTS);
   return part && (info_of(mark)->flags & ENTRY_STANDS_FOR_WHOLE) ? part->whole : mark;
}

Bool are_of_one_whole(Mark one, Mark other) {
   return live_parts && mark_for_distances(one) == mark_for_distances(other);
}
