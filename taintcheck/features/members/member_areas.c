/* Makes and ends the areas of array members. One is made when a pointer to the member is first
   passed on or overruns it. To bound memory, each block or variable keeps only its first
   KEPT_FOR_EACH_WHOLE; all later ones share a ring, in which the oldest ends. */
#include "features/members/member_areas.h"

#include "areas/area.h"
#include "base/stats.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"

#define MAX_AREAS (1U << 26)
#define KEPT_FOR_EACH_WHOLE 1024
#define RING_SIZE (1U << 15)
#define HISTORY_BITS 16

/* Such an entry is used only for members that end when their heap block is freed, so a dead mark of
   it always means use after free. */
#define ENTRY_ENDS_WITH_BLOCK (2U << ENTRY_OWNER_SHIFT)

typedef struct Whole {
   struct Whole *next; /* these two are the hash table's */
   UWord mark;
   MemberArea *newest;
   ULong areas_made;
} Whole;

typedef struct {
   Mark member, whole;
} Ended;

Mark changed_mark;

static VgHashTable *members, *wholes, *areas_by_place;
static MemberArea *areas, *free_areas;
static UInt areas_used;
static MarkPool block_pool, other_pool;
static Mark *ring;
static ULong ring_uses;
static Ended *history;
static Mark block_freed_long_ago;

const Member *member_for(const Table *table, const Step *step, Doubts doubts) {
   UWord key = (UWord)step->member << 8 | doubts;
   Member *member = VG_(HT_lookup)(members, key);
   if (member)
      return member;
   member = VG_(perm_malloc)(sizeof *member, sizeof(Addr));
   *member =
      (Member){.key = key,
               .table = table,
               .holder = step->holder,
               .record = step->member,
               .size = table_type(table, step->member->type)->size,
               .size_before = size_of_aggregate_before(table, step),
               .size_after = doubts & DOUBT_AFTER ? size_of_like_array_after(table, step) : 0,
               .doubts = doubts};
   VG_(HT_add_node)(members, member);
   return member;
}

static Ended *history_slot(Mark mark) { return &history[mark >> (64 - HISTORY_BITS)]; }

const MemberArea *live_member_area(Mark mark) {
   return mark_state(mark) == MARK_IS_LIVE && info_of(mark)->kind == AREA_MEMBER
             ? &areas[info_of(mark)->detail]
             : NULL;
}

static Mark whole_of(Mark mark) {
   MarkState state = mark_state(mark);
   if (state == MARK_IS_NONE || info_of(mark)->kind != AREA_MEMBER)
      return mark;
   if (state == MARK_IS_LIVE)
      return areas[info_of(mark)->detail].whole;
   if (history_slot(mark)->member == mark)
      return history_slot(mark)->whole;
   return info_of(mark)->flags & ENTRY_ENDS_WITH_BLOCK ? block_freed_long_ago : NO_MARK;
}

static Word places_differ(const void *left, const void *right) {
   const MemberArea *one = left, *other = right;
   return one->start != other->start || one->member != other->member || one->whole != other->whole;
}

static void end_area(Whole *whole, MemberArea *area) {
   *history_slot(area->mark) = (Ended){area->mark, area->whole};
   mark_end(info_of(area->mark)->flags & ENTRY_ENDS_WITH_BLOCK ? &block_pool : &other_pool,
            area->mark);
   VG_(HT_gen_remove)(areas_by_place, area, places_differ);
   *(area->newer ? &area->newer->older : &whole->newest) = area->older;
   if (area->older)
      area->older->newer = area->newer;
   area->next = free_areas;
   free_areas = area;
}

static void end_members_of(Mark mark) {
   Whole *whole = VG_(HT_remove)(wholes, mark);
   while (whole->newest)
      end_area(whole, whole->newest);
   VG_(free)(whole);
}

static Whole *whole_with(Mark mark) {
   if (info_of(mark)->flags & ENTRY_HAS_MEMBERS)
      return VG_(HT_lookup)(wholes, mark);
   Whole *whole = VG_(malloc)("taintcheck.members", sizeof *whole);
   *whole = (Whole){.mark = mark};
   VG_(HT_add_node)(wholes, whole);
   info_of(mark)->flags |= ENTRY_HAS_MEMBERS;
   return whole;
}

static Mark *clear_place_in_ring(void) {
   Mark *place = &ring[ring_uses++ % RING_SIZE];
   if (live_member_area(*place)) {
      MemberArea *oldest = &areas[info_of(*place)->detail];
      end_area(whole_with(oldest->whole), oldest);
   }
   return place;
}

static Mark add_area(MemberArea wanted) {
   if (!free_areas && areas_used == MAX_AREAS)
      return wanted.whole;
   Whole *whole = whole_with(wanted.whole);
   Mark *place_in_ring = whole->areas_made++ < KEPT_FOR_EACH_WHOLE ? NULL : clear_place_in_ring();
   Bool ends_with_block = !place_in_ring && info_of(wanted.whole)->kind == AREA_HEAP;

   MemberArea *area = free_areas ? free_areas : &areas[areas_used++];
   free_areas = area->next;
   stats.member_entries = areas_used;
   *area = wanted;
   SizeT size = area->member->doubts & DOUBT_LENGTH ? end_of(range_of(area->whole)) - area->start
                                                    : area->member->size;
   area->mark = mark_begin(ends_with_block ? &block_pool : &other_pool, AREA_MEMBER, area->start,
                           size, area - areas);
   info_of(area->mark)->flags |= ends_with_block ? ENTRY_ENDS_WITH_BLOCK : 0;
   area->older = whole->newest;
   if (area->older)
      area->older->newer = area;
   whole->newest = area;
   VG_(HT_add_node)(areas_by_place, area);
   if (place_in_ring)
      *place_in_ring = area->mark;
   return area->mark;
}

/* A pointer is narrowed only if its present mark covers all of the member, so that no error is
   hidden. A chunk's mark is never narrowed: it has milder rules, as the allocator uses it too. */
static Bool covers(Mark mark, Addr start, SizeT size) {
   if (mark_state(mark) != MARK_IS_LIVE || info_of(mark)->kind == AREA_CHUNK ||
       !range_holds(range_of(mark), start, size))
      return False;
   bind_if_guess(mark, start);
   return mark_state(mark) == MARK_IS_LIVE && is_within_extent((Pointer){start, mark}, size);
}

void narrow_to_member(Addr start, Mark mark, const Member *member) {
   changed_mark = mark;
   if (!covers(mark, start, member->size))
      return;
   MemberArea wanted = {
      .key = start + member->key, .whole = whole_of(mark), .start = start, .member = member};
   const MemberArea *area = VG_(HT_gen_lookup)(areas_by_place, &wanted, places_differ);
   changed_mark = area ? area->mark : add_area(wanted);
}

Bool leads_back_to_whole(const MemberArea *area, Addr addr) {
   const Member *member = area->member;
   if (addr >= area->start)
      return (member->doubts & DOUBT_LENGTH) ||
             range_holds((Range){area->start + member->size, member->size_after}, addr, 1) ||
             ((member->doubts & DOUBT_FAR) && addr - area->start >= member->holder->size);
   SizeT distance = area->start - addr;
   return (member->doubts & DOUBT_BEFORE) &&
          (distance <= member->size_before || distance >= member->record->offset);
}

void widen_if_led_back(Addr addr, Mark mark) {
   const MemberArea *area = live_member_area(mark);
   changed_mark = area && leads_back_to_whole(area, addr) ? area->whole : mark;
}

/* If the member's whole is forgotten, the pointer keeps the member's mark, so that
   --unmarked-pointers=report does not take it for unmarked. */
void widen(Addr addr, Mark mark) {
   (void)addr;
   Mark whole = whole_of(mark);
   changed_mark = whole ? whole : mark;
}

void member_areas_init(void) {
   members = VG_(HT_construct)("taintcheck.members");
   wholes = VG_(HT_construct)("taintcheck.members");
   areas_by_place = VG_(HT_construct)("taintcheck.members");
   areas = reserve_table(MAX_AREAS * sizeof *areas);
   ring = reserve_table(RING_SIZE * sizeof *ring);
   history = reserve_table(sizeof *history << HISTORY_BITS);
   block_freed_long_ago = mark_begin(&(MarkPool){0}, AREA_HEAP, 0, 0, 0);
   mark_end(&(MarkPool){0}, block_freed_long_ago);
   end_members = end_members_of;
   find_whole_mark = whole_of;
}
