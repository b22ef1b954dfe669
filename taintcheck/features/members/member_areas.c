/* Makes the areas of array members. One is made when a pointer to the member is first passed on or
   overruns it. To bound memory, each block or variable keeps only its first KEPT_FOR_EACH_WHOLE;
   all later ones share a ring, in which the oldest ends. */
#include "features/members/member_areas.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"

#define KEPT_FOR_EACH_WHOLE 1024
#define RING_SIZE (1U << 15)

Mark changed_mark;

static VgHashTable *members;
static Mark *ring;
static ULong ring_uses;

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

static Mark *clear_place_in_ring(void) {
   Mark *place = &ring[ring_uses++ % RING_SIZE];
   Part *oldest = live_part(*place, AREA_MEMBER);
   if (oldest)
      part_end(oldest);
   return place;
}

static const Part *add_area(Mark whole, Addr start, const Member *member) {
   Mark *place_in_ring = parts_made_of(whole) < KEPT_FOR_EACH_WHOLE ? NULL : clear_place_in_ring();
   SizeT size = member->doubts & DOUBT_LENGTH ? end_of(range_of(whole)) - start : member->size;
   const Part *area =
      part_begin(AREA_MEMBER, whole, (Range){start, size}, (UWord)member, place_in_ring != NULL);
   if (area && place_in_ring)
      *place_in_ring = area->mark;
   return area;
}

void narrow_to_member(Addr start, Mark mark, const Member *member) {
   changed_mark = mark;
   if (!may_cut_part(mark, (Range){start, member->size}))
      return;
   Mark whole = whole_mark(mark);
   const Part *area = part_at(whole, start, (UWord)member);
   area = area ? area : add_area(whole, start, member);
   changed_mark = area ? area->mark : whole;
}

Bool leads_back_to_whole(const Part *area, Addr addr) {
   const Member *member = member_of(area);
   if (addr >= area->start)
      return (member->doubts & DOUBT_LENGTH) ||
             range_holds((Range){area->start + member->size, member->size_after}, addr, 1) ||
             ((member->doubts & DOUBT_FAR) && addr - area->start >= member->holder->size);
   SizeT distance = area->start - addr;
   return (member->doubts & DOUBT_BEFORE) &&
          (distance <= member->size_before || distance >= member->record->offset);
}

void widen_if_led_back(Addr addr, Mark mark) {
   const Part *area = live_part(mark, AREA_MEMBER);
   changed_mark = area && leads_back_to_whole(area, addr) ? area->whole : mark;
}

/* If the member's whole is forgotten, the pointer keeps the member's mark, so that
   --unmarked-pointers=report does not take it for unmarked. */
void widen(Addr addr, Mark mark) {
   (void)addr;
   Mark whole = whole_mark(mark);
   changed_mark = whole ? whole : mark;
}

void member_areas_init(void) {
   members = VG_(HT_construct)("taintcheck.members");
   ring = reserve_table(RING_SIZE * sizeof *ring);
}
