/* Gives each area its small mark for --marks=N. A heap block's follows from its exact mark; see
   blocks.c. Any other area draws one at random when an illegal access first involves it, and keeps
   it. The program cannot tell that from a draw when the area began, and function calls cost nothing
   extra. */
#include "features/limited/small_mark.h"

#include "areas/area.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"

/* Compilers align large variables to 32 bytes. */
#define LONGEST_PADDING 31

typedef enum { DOWN = -1, UP = 1 } Direction;

typedef struct Draw {
   struct Draw *next; /* these two are the hash table's */
   UWord key;
   SmallMark small;
   Mark holder; /* in `by_place`: the draw expires when this mark dies */
} Draw;

/* A stale pointer finds its draw by its exact mark. A live variable is found by its address too,
   since it has no exact mark until its address is taken, and can have several afterwards. */
static VgHashTable *by_mark, *by_place;

/* The key is the area's end, since a frame grows downwards and its start moves. */
static UWord place_of_area(const AreaFacts *area) { return end_of(area->range) << 8 | area->kind; }

static Draw *draw_in(VgHashTable *table, UWord key) {
   Draw *draw = VG_(HT_lookup)(table, key);
   if (!draw) {
      draw = VG_(calloc)("taintcheck.small_mark", 1, sizeof *draw);
      draw->key = key;
      VG_(HT_add_node)(table, draw);
   }
   return draw;
}

static void remember(const AreaFacts *area, SmallMark small) {
   if (area->mark)
      draw_in(by_mark, area->mark)->small = small;
   if (area->is_dead)
      return;
   Draw *draw = draw_in(by_place, place_of_area(area));
   draw->small = small;
   if (mark_state(draw->holder) != MARK_IS_LIVE)
      draw->holder = area->mark;
}

static SmallMark remembered(const AreaFacts *area) {
   if (!area->kind)
      return NO_SMALL_MARK;
   const Draw *draw = VG_(HT_lookup)(by_mark, area->mark);
   if (draw)
      return draw->small;
   draw = area->is_dead ? NULL : VG_(HT_lookup)(by_place, place_of_area(area));
   Bool is_current = draw && (!draw->holder || mark_state(draw->holder) == MARK_IS_LIVE);
   return is_current ? draw->small : NO_SMALL_MARK;
}

/* The live area of the same kind that lies next to `area`. */
static AreaFacts next_to(const AreaFacts *area, Direction direction) {
   Addr first = direction == UP ? end_of(area->range) : area->range.start - 1;
   for (Long gap = 0; gap <= LONGEST_PADDING; gap++) {
      AreaFacts found = describe_address(first + gap * direction);
      Bool is_beyond =
         direction == UP ? found.range.start >= first : end_of(found.range) <= area->range.start;
      if (found.kind == area->kind && is_beyond)
         return found;
   }
   return (AreaFacts){.kind = AREA_NONE};
}

/* The small mark that the neighbour on that side has, or must get. With only two marks they
   alternate along a row of areas, so one draw in the row settles all the others. */
static SmallMark taken_towards(const AreaFacts *area, Direction direction) {
   UInt steps = 0;
   for (AreaFacts next = next_to(area, direction); next.kind; next = next_to(&next, direction)) {
      SmallMark small = remembered(&next);
      if (small_marks.count > 2)
         return small;
      if (small != NO_SMALL_MARK)
         return (small + steps) % 2;
      steps++;
   }
   return NO_SMALL_MARK;
}

static SmallMark draw_anew(const AreaFacts *area) {
   static ULong draws;
   Neighbours neighbours = {NO_SMALL_MARK, NO_SMALL_MARK};
   if (!area->is_dead)
      neighbours = (Neighbours){taken_towards(area, DOWN), taken_towards(area, UP)};
   if (leave_no_choice(neighbours))
      neighbours.above = NO_SMALL_MARK;
   SmallMark small = drawn_for(++draws);
   while (is_taken(neighbours, small))
      small = drawn_for(++draws);
   return small;
}

SmallMark small_mark_of(const AreaFacts *area) {
   if (!area->kind)
      return NO_SMALL_MARK;
   if (area->kind == AREA_HEAP)
      return drawn_for(area->mark);
   if (!by_mark) {
      by_mark = VG_(HT_construct)("taintcheck.small_marks");
      by_place = VG_(HT_construct)("taintcheck.small_marks");
   }
   SmallMark small = remembered(area);
   if (small == NO_SMALL_MARK)
      small = draw_anew(area);
   remember(area, small);
   return small;
}

Bool are_side_by_side(const AreaFacts *one, const AreaFacts *other) {
   const AreaFacts *low = one->range.start <= other->range.start ? one : other;
   const AreaFacts *high = low == one ? other : one;
   if (high->range.start <= end_of(low->range))
      return True;
   return high->range.start - end_of(low->range) <= LONGEST_PADDING &&
          next_to(low, UP).range.start == high->range.start;
}
