/* admit_quick_block, against a model that looks at each word of the guest state. */
#include "property.h"

#include "amd64/unset_registers.h"

enum { WORDS = sizeof(VexGuestAMD64State) / 8 };

static RegisterParts few_parts(void) {
   RegisterParts parts = 0;
   for (ULong count = random_below(12); count--;)
      parts |= 1ULL << random_below(FIRST_HIGH_HALF + 16);
   return parts;
}

static void agrees_with_a_walk_over_all_words(void **state) {
   (void)state;
   for (UInt round = 0; round < 20000; round++) {
      Registers registers = {0};
      ULong *words = (ULong *)&registers.unset, expected[WORDS];
      RegisterParts summary = few_parts(), read = few_parts(), overwritten = random_word();
      RegisterParts unset = 0;
      for (Int word = 0; word < WORDS; word++) {
         words[word] = (part_at(8 * word) & summary) && random_below(3) == 0 ? 1UL << word % 64 : 0;
         unset |= words[word] ? part_at(8 * word) : 0;
      }
      Bool is_admitted = !(unset & read);
      for (Int word = 0; word < WORDS; word++)
         expected[word] = is_admitted && (part_at(8 * word) & overwritten) ? 0 : words[word];
      *summary_in(&registers) = summary;

      assert_int_equal(admit_quick_block(&registers, read, overwritten), is_admitted);
      assert_memory_equal(words, expected, sizeof expected);
      assert_int_equal(*summary_in(&registers), is_admitted ? unset & ~overwritten : summary);
   }
}

int main(void) {
   const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_with_a_walk_over_all_words)};
   return cmocka_run_group_tests(tests, NULL, NULL);
}
