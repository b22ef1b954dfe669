/* The binary search, against a linear one. */
#include "property.h"

#include "base/search.h"

enum { LONGEST = 40 };

static void counts_the_items_before_every_key(void **state) {
   (void)state;
   for (size_t length = 0; length <= LONGEST; length++) {
      ULong items[LONGEST + 1] = {random_below(3)};
      for (size_t index = 1; index <= length; index++)
         items[index] = items[index - 1] + random_below(3);
      size_t expected = 0;
      for (ULong key = 0; key <= items[length] + 1; key++) {
         while (expected < length && items[expected] < key)
            expected++;
         assert_int_equal(COUNT_LEADING(index, length, items[index] < key), expected);
      }
   }
}

static void does_not_overflow_in_the_longest_array(void **state) {
   (void)state;
   assert_int_equal(COUNT_LEADING(index, SIZE_MAX, index < SIZE_MAX - 2), SIZE_MAX - 2);
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(counts_the_items_before_every_key),
      cmocka_unit_test(does_not_overflow_in_the_longest_array),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
