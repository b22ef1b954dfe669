/* The cache model, on patterns small enough to work out on paper.
   With 8-byte words, a 32-byte line of marks covers 1024, 512, 256 and 128 bytes of data for 2, 4,
   16 and 256 marks, and one store of marks covers a quarter of that. */
#include "features/hardware/model.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#define PAGE 4096UL
enum { TWO, FOUR, SIXTEEN, MANY };

static const Design usual = {16384, 2, 1 << 21, 8, False, 2048, 8, 32, 8, PAGE, 2, 10, 300};
static Design design;
static Model model;

static void *reserve(SizeT size) { return calloc(1, size); }
static void start(void) { model_init(&model, &design, 1UL << 32, reserve); }

static int set_up(void **state) {
   (void)state;
   design = usual;
   start();
   return 0;
}

static void read_words(Addr first, SizeT size) {
   for (Addr addr = first; addr < first + size; addr += 8)
      model_access(&model, addr, 8);
}

static void assert_traffic(Traffic traffic, ULong accesses, ULong l1_misses, ULong l2_misses) {
   assert_int_equal(traffic.accesses, accesses);
   assert_int_equal(traffic.l1_misses, l1_misses);
   assert_int_equal(traffic.l2_misses, l2_misses);
}

#define TEST(name) static void name(void **state __attribute__((unused)))

TEST(the_least_recent_line_goes) {
   Cache cache = make_cache(6, 3, reserve);
   /* Even lines share a set. 0 is used again, so 6 displaces 2, and then 2 displaces 4. */
   const UWord lines[] = {0, 2, 4, 1, 0, 6, 0, 2, 6, 4, 1};
   const Bool hits[] = {0, 0, 0, 0, 1, 0, 1, 0, 1, 0, 1};
   for (UInt index = 0; index < sizeof lines / sizeof *lines; index++)
      assert_int_equal(cache_hits(&cache, lines[index]), hits[index]);
   free(cache.tags);
}

TEST(a_stream_misses_once_for_each_line_of_data_and_of_marks) {
   read_words(0, 4096);
   model.instructions = 1000;
   assert_traffic(model.plain.data, 512, 128, 128);
   assert_traffic(model.plain.lookups, 0, 0, 0);
   ULong base = 1000 + 512 * 2 + 128 * 310;
   assert_int_equal(total_cycles(&model, &model.plain), base);
   for (UInt index = 0; index < MARK_COUNTS; index++) {
      ULong lines = 4 << index;
      assert_traffic(model.per_word[index].lookups, 512, lines, lines);
      assert_int_equal(total_cycles(&model, &model.per_word[index]), base + lines * 310);
      assert_int_equal(total_cycles(&model, &model.two_grain[index]), base + lines * 310);
   }
}

TEST(smaller_words_need_more_marks) {
   design.word_size = 4;
   start();
   read_words(0, 4096);
   assert_traffic(model.per_word[MANY].lookups, 512, 64, 64);
}

TEST(l2_holds_what_l1_cannot) {
   read_words(0, 32768);
   read_words(0, 32768);
   assert_traffic(model.plain.data, 8192, 2048, 1024);
}

TEST(an_access_across_lines_misses_once_and_brings_both) {
   model_access(&model, 124, 8);
   model_access(&model, 96, 1);
   model_access(&model, 128, 1);
   assert_traffic(model.plain.data, 3, 1, 1);
   assert_traffic(model.per_word[MANY].lookups, 3, 1, 1);
}

/* Both lines fall in set 0 of L1, and so does the first one's line of marks. The second one's
   is in another set. Three lines then take turns in two ways. */
static void alternate(void) {
   for (UInt round = 0; round < 10; round++) {
      model_access(&model, 0, 8);
      model_access(&model, 8192, 8);
   }
}

TEST(marks_displace_data) {
   alternate();
   assert_traffic(model.plain.data, 20, 2, 2);
   assert_traffic(model.per_word[MANY].data, 20, 20, 2);
   assert_traffic(model.per_word[MANY].lookups, 20, 11, 2);
}

TEST(a_mark_cache_leaves_l1_to_the_data) {
   design.has_mark_cache = True;
   start();
   alternate();
   assert_traffic(model.per_word[MANY].data, 20, 2, 2);
   assert_traffic(model.per_word[MANY].lookups, 20, 2, 2);
}

TEST(a_mark_cache_has_its_own_size) {
   design.has_mark_cache = True;
   start();
   read_words(0, 16384);
   read_words(0, 16384);
   assert_traffic(model.per_word[SIXTEEN].lookups, 4096, 64, 64); /* 2 KB of marks fit */
   assert_traffic(model.per_word[MANY].lookups, 4096, 256, 128);  /* 4 KB do not */
}

TEST(a_small_area_costs_the_same_in_both_schemes) {
   model_mark(&model, PAGE + 16, 48); /* words 2 to 7 of the page */
   assert_traffic(model.per_word[TWO].writes, 1, 1, 1);
   assert_traffic(model.per_word[MANY].writes, 2, 1, 1);
   assert_traffic(model.two_grain[MANY].writes, 2, 1, 1);
   assert_int_equal(writing_cycles(&model.two_grain[MANY]), 2 * 2 + 310);
   assert_int_equal(model.pages_written, 0);
}

TEST(an_empty_area_has_no_marks) {
   model_mark(&model, PAGE + 16, 0);
   assert_traffic(model.per_word[MANY].writes, 0, 0, 0);
   assert_traffic(model.two_grain[MANY].writes, 0, 0, 0);
}

TEST(whole_pages_take_one_store_each) {
   model_mark(&model, 4 * PAGE - 64, 64 + 4 * PAGE + 32);
   assert_traffic(model.per_word[MANY].writes, 2 + 512 + 1, 1 + 128 + 1, 1 + 128 + 1);
   assert_traffic(model.two_grain[MANY].writes, 2 + 4 + 1, 3, 3);
   assert_int_equal(model.pages_written, 4);
   assert_int_equal(model.pages_split, 0);
}

TEST(a_page_is_split_once_when_it_is_shared) {
   model_mark(&model, PAGE, PAGE); /* allocated, */
   model_mark(&model, PAGE, PAGE); /* freed, */
   model_mark(&model, PAGE, 32);   /* and used for small blocks */
   model_mark(&model, PAGE + 32, 32);
   assert_int_equal(model.pages_split, 1);
   assert_traffic(model.two_grain[MANY].writes, 1 + 1 + (1 + 128) + 1, 1 + 32, 1 + 32);
   assert_traffic(model.per_word[MANY].writes, 128 + 128 + 1 + 1, 32, 32);
}

TEST(written_marks_are_in_the_cache_for_the_first_access) {
   model_mark(&model, PAGE, PAGE);
   model_access(&model, PAGE, 8);
   assert_traffic(model.per_word[MANY].lookups, 1, 0, 0);
   assert_traffic(model.two_grain[MANY].lookups, 1, 1, 1);
}

TEST(a_long_sweep_equals_its_pieces) {
   const SizeT size = 40UL << 20;
   Machine whole = make_machine(&design, 256, reserve),
           pieces = make_machine(&design, 256, reserve);
   for (Addr addr = 0; addr < size; addr += 5 * PAGE) {
      machine_access(&whole, size - addr, 8);
      machine_access(&pieces, size - addr, 8);
   }
   machine_write_words(&whole, 0, size);
   for (Addr addr = 0; addr < size; addr += PAGE)
      machine_write_words(&pieces, addr, PAGE);
   assert_true(whole.writes.l2_misses < whole.writes.accesses / 4); /* some lines were there */
   assert_traffic(whole.writes, size / 32, pieces.writes.l1_misses, pieces.writes.l2_misses);
   assert_memory_equal(whole.l1.tags, pieces.l1.tags, lines_in(&whole.l1) * sizeof(UWord));
   assert_memory_equal(whole.l2.tags, pieces.l2.tags, lines_in(&whole.l2) * sizeof(UWord));
}

int main(void) {
#define CASE(name) cmocka_unit_test_setup(name, set_up)
   const struct CMUnitTest tests[] = {
      CASE(the_least_recent_line_goes),
      CASE(a_stream_misses_once_for_each_line_of_data_and_of_marks),
      CASE(smaller_words_need_more_marks),
      CASE(l2_holds_what_l1_cannot),
      CASE(an_access_across_lines_misses_once_and_brings_both),
      CASE(marks_displace_data),
      CASE(a_mark_cache_leaves_l1_to_the_data),
      CASE(a_mark_cache_has_its_own_size),
      CASE(a_small_area_costs_the_same_in_both_schemes),
      CASE(an_empty_area_has_no_marks),
      CASE(whole_pages_take_one_store_each),
      CASE(a_page_is_split_once_when_it_is_shared),
      CASE(written_marks_are_in_the_cache_for_the_first_access),
      CASE(a_long_sweep_equals_its_pieces),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
