/* The mark table, against a list of the areas that are live and the marks that have died. */
#include "property.h"

#define MAX_ENTRIES 512U
#include "marks/table.c" /* NOLINT(bugprone-suspicious-include): built here with a small table */

enum { MOST_LIVE = 100, DEAD_KEPT = 4096 };

typedef struct {
   Mark mark;
   Range range;
   Bool is_diverted;
} Area;

static MarkPool pool;

static int set_up(void **state) {
   int failure = map_own_memory(state);
   pool = (MarkPool){0};
   mark_table_init();
   return failure;
}

static Range random_range(void) {
   return (Range){LOW_PAGES_END + random_below(HEAP_END - (1UL << 34)), random_bits(33)};
}

static Mark begin(Range range) { return mark_begin(&pool, AREA_HEAP, range.start, range.size, 0); }

static Addr near_an_end(Range range) {
   return range.start + random_below(2) * range.size + random_below(65) - 32;
}

static void assert_live(const Area *area) {
   assert_int_equal(mark_state(area->mark), MARK_IS_LIVE);
   assert_int_equal(range_of(area->mark).start, area->range.start);
   assert_int_equal(range_of(area->mark).size, area->range.size);
   Addr addr = near_an_end(area->range);
   SizeT size = 1 + random_below(32);
   Bool is_inside =
      addr >= area->range.start && addr + size <= area->range.start + area->range.size;
   assert_int_equal(range_holds(area->range, addr, size), is_inside);
   assert_int_equal(is_within_extent((Pointer){addr, area->mark}, size),
                    is_inside && !area->is_diverted);
}

static void change(Area *area, Area *grave) {
   switch (area->mark ? random_below(4) : 4) {
   case 0:
      area->is_diverted = !area->is_diverted;
      mark_set_diverted(area->mark, area->is_diverted);
      break;
   case 1:
      area->range.size = random_bits(20);
      mark_set_range(area->mark, area->range);
      break;
   case 4:
      /* The address is used again, as the allocator would. */
      *area = (Area){.range = {area->range.start, random_bits(20)}};
      area->mark = begin(area->range);
      break;
   default:
      mark_end(&pool, area->mark);
      assert_in_range(latest_place_of(area->mark), area->range.start & -PLACE_UNIT,
                      area->range.start + area->is_diverted * area->range.size);
      *grave = *area;
      area->mark = NO_MARK;
   }
}

static void live_marks_cover_their_areas_and_dead_ones_nothing(void **state) {
   (void)state;
   static Area areas[MOST_LIVE], graves[DEAD_KEPT];
   for (Area *area = areas; area < areas + MOST_LIVE; area++)
      area->range = random_range();
   for (UInt step = 0; step < 300000; step++) {
      change(&areas[random_below(MOST_LIVE)], &graves[random_below(DEAD_KEPT)]);
      const Area *live = &areas[random_below(MOST_LIVE)], *dead = &graves[random_below(DEAD_KEPT)];
      if (live->mark)
         assert_live(live);
      if (dead->mark) {
         assert_int_equal(mark_state(dead->mark), MARK_IS_DEAD);
         assert_false(is_within_extent((Pointer){near_an_end(dead->range), dead->mark}, 1));
      }
   }
   assert_in_range(entries_used, 2, MOST_LIVE + 1);
}

static void no_mark_passes_only_below_the_heap(void **state) {
   (void)state;
   assert_int_equal(mark_state(NO_MARK), MARK_IS_NONE);
   assert_true(is_within_extent((Pointer){LOW_PAGES_END, NO_MARK}, HEAP_START - LOW_PAGES_END));
   const Addr outside[] = {0, LOW_PAGES_END - 1, HEAP_START - 1, TOOL_START, SHADOW_START, -2UL};
   for (UInt index = 0; index < sizeof outside / sizeof *outside; index++)
      assert_false(is_within_extent((Pointer){outside[index], NO_MARK}, 2));
}

static void scrambling_can_be_undone(void **state) {
   (void)state;
   for (UInt step = 0; step < 100000; step++) {
      UInt entry = random_below(MARK_TABLE_SIZE / sizeof(Extent)), generation = random_word();
      assert_int_equal(entry_of(make_mark(entry, generation)), entry);
      assert_int_equal(generation_of(make_mark(entry, generation)), generation);
   }
}

static void wear_out(UInt entries, Range range) {
   for (ULong life = 0; life < (ULong)entries * ENTRY_LIVES; life++)
      mark_end(&pool, begin(range));
}

static void an_entry_retires_and_its_marks_stay_dead(void **state) {
   (void)state;
   Range range = random_range();
   wear_out(1, range);
   Mark next = begin(range);
   assert_int_equal(entry_of(next), RESERVED_ENTRIES + 1);
   for (UInt generation = 1; generation <= ENTRY_LIVES; generation++) {
      assert_int_equal(mark_state(make_mark(RESERVED_ENTRIES, generation)), MARK_IS_DEAD);
      assert_false(
         is_within_extent((Pointer){range.start, make_mark(RESERVED_ENTRIES, generation)}, 1));
   }
   assert_int_equal(mark_state(make_mark(RESERVED_ENTRIES, 0)), MARK_IS_NONE);
   assert_int_equal(mark_state(make_mark(RESERVED_ENTRIES, ENTRY_LIVES + 1)), MARK_IS_NONE);
}

/* Of an entry in one of three groups, so that the marks of a mixture are of different areas. */
static Mark past_mark(UInt group) {
   return make_mark(1 + 3 * random_below(30) + group, 1 + random_below(ENTRY_LIVES));
}

static Mark mixture(UInt recipe) {
   Mark one = past_mark(0), other = past_mark(1);
   const Mark mixtures[] = {(UInt)one, one >> 32, (UInt)one | (other & -(1UL << 32))};
   return mixtures[recipe];
}

/* The worst case: every entry has had all of its lives. */
static void sums_and_fragments_are_hardly_ever_marks(void **state) {
   (void)state;
   enum { RECIPES = 3, TRIES = 1 << 19 };
   wear_out(200, random_range());
   for (UInt recipe = 0; recipe < RECIPES; recipe++) {
      UInt mistaken = 0;
      for (UInt step = 0; step < TRIES; step++)
         mistaken += mark_state(mixture(recipe)) != MARK_IS_NONE;
      /* 1 in 262,144 makes 2 likely, and more than 12 next to impossible. */
      assert_in_range(mistaken, 0, 12);
   }
}

static void a_full_table_names_the_cause_and_the_cure(void **state) {
   (void)state;
   Range range = random_range();
   Mark last = NO_MARK;
   for (UInt entry = RESERVED_ENTRIES; entry < MAX_ENTRIES; entry++)
      last = begin(range);
   expect_assert_failure(begin(range));
   assert_non_null(strstr(last_words, "the mark table is full"));
   assert_non_null(strstr(last_words, "smaller input"));
   mark_end(&pool, last);
   assert_live(&(Area){begin(range), range, False});
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(live_marks_cover_their_areas_and_dead_ones_nothing, set_up),
      cmocka_unit_test_setup(no_mark_passes_only_below_the_heap, set_up),
      cmocka_unit_test(scrambling_can_be_undone),
      cmocka_unit_test_setup(an_entry_retires_and_its_marks_stay_dead, set_up),
      cmocka_unit_test_setup(sums_and_fragments_are_hardly_ever_marks, set_up),
      cmocka_unit_test_setup(a_full_table_names_the_cause_and_the_cure, set_up),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
