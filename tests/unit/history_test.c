/* The ring of freed blocks, and what its searches remember. */
#include "property.h"

#include "marks/table.h"

#include "marks/history.c" /* NOLINT(bugprone-suspicious-include): a test alters the ring */

static int set_up(void **state) {
   int failure = map_own_memory(state);
   history_init();
   return failure;
}

static Mark add_block(Addr start) {
   Mark mark = make_mark(1 + added, 1);
   *history_add() = (FreedBlock){.mark = mark, .range = {start, 8}};
   return mark;
}

static void finds_a_block_that_was_freed_after_a_search_for_it(void **state) {
   (void)state;
   Mark mark = make_mark(1 + added, 1);
   assert_null(history_by_mark(mark));
   add_block(0x5000);
   assert_non_null(history_by_mark(mark));
   assert_int_equal(history_by_mark(mark)->range.start, 0x5000);
}

static void keeps_a_block_until_the_ring_comes_round(void **state) {
   (void)state;
   Mark mark = add_block(0x6000);
   for (UInt count = 1; count < RING_SIZE; count++)
      add_block(0x7000);
   assert_int_equal(history_by_mark(mark)->range.start, 0x6000);
   assert_int_equal(history_by_address(0x6008)->mark, mark);
   add_block(0x7000);
   assert_null(history_by_mark(mark));
   assert_null(history_by_address(0x6008));
}

static void marks_that_take_turns_are_searched_for_once(void **state) {
   (void)state;
   Mark one = make_mark(1, 2), other = make_mark(2, 2);
   add_block(0x8000);
   assert_null(history_by_mark(one));
   assert_null(history_by_mark(other));
   ring[(added - 1) % RING_SIZE].mark = one; /* which only a second search would see */
   assert_null(history_by_mark(one));
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(finds_a_block_that_was_freed_after_a_search_for_it),
      cmocka_unit_test(keeps_a_block_until_the_ring_comes_round),
      cmocka_unit_test(marks_that_take_turns_are_searched_for_once),
   };
   return cmocka_run_group_tests(tests, set_up, NULL);
}
