/* Compares the validity shadow with a plain array, under random fills and copies. */
#include "property.h"

#include "marks/validity.h"

#include <string.h>

enum { SIZE = 700, LONGEST = 90, FRESH_ORIGIN = 40, STORED_ORIGIN = 80, VARIABLE_ORIGIN = 120 };
#define VARIABLE ((Range){HEAP_START + 1024, 44})
#define START (HEAP_START + 4096 - 300)

static UChar unset[SIZE];

static Origin origin_of_fresh(Addr addr, Range *same) {
   Bool is_in_variable = range_holds(VARIABLE, addr, 1);
   *same = is_in_variable ? VARIABLE : (Range){addr, 1};
   return is_in_variable ? VARIABLE_ORIGIN : FRESH_ORIGIN;
}

static void change_at_random(void) {
   SizeT size = random_below(LONGEST), to = random_below(SIZE - size),
         from = random_below(SIZE - size);
   switch (random_below(5)) {
   case 0:
      make_set(START + to, size);
      memset(unset + to, 0, size);
      break;
   case 1:
      make_fresh(START + to, size);
      memset(unset + to, 0xFF, size);
      break;
   case 2:
      make_unset(START + to, size, STORED_ORIGIN);
      memset(unset + to, 0xFF, size);
      break;
   case 3:
      put_unset_bits(START + to, unset[to] = random_word(), STORED_ORIGIN);
      break;
   default:
      copy_validity(START + to, START + from, size);
      memmove(unset + to, unset + from, size);
   }
}

static void agrees_with_an_array(void **state) {
   (void)state;
   for (UInt round = 0; round < 20000; round++) {
      change_at_random();
      for (SizeT index = 0; index < SIZE; index++)
         assert_int_equal(unset_bits_at(START + index), unset[index]);
      SizeT size = random_below(LONGEST), start = random_below(SIZE - size), set = 0;
      while (set < size && !unset[start + set])
         set++;
      assert_int_equal(count_set_bytes(START + start, size), set);
   }
}

static void a_copy_keeps_each_origin(void **state) {
   (void)state;
   const Addr from = HEAP_START, to = HEAP_START + 64;
   make_fresh(from, 8);
   make_unset(from + 8, 8, STORED_ORIGIN);
   copy_validity(to, from, 16);
   assert_int_equal(*validity_of(to), BYTE_IS_UNSET);
   assert_int_equal(origin_at(to + 7), FRESH_ORIGIN);
   assert_int_equal(origin_at(to + 8), STORED_ORIGIN);
}

static void a_long_copy_of_fresh_bytes_changes_origin_where_they_do(void **state) {
   (void)state;
   const Addr to = HEAP_START + 2048;
   make_fresh(VARIABLE.start, 64);
   for (SizeT shift = 0; shift < 4; shift++) {
      make_unset(to, 80, STORED_ORIGIN);
      copy_validity(to + shift, VARIABLE.start, 32);
      for (SizeT index = 0; index < 32; index++)
         assert_int_equal(origin_at(to + shift + index), VARIABLE_ORIGIN);
      assert_int_equal(origin_at(to + shift + 35), STORED_ORIGIN);
   }
   copy_validity(to, VARIABLE.start, 64);
   for (SizeT index = 0; index < 64; index++)
      assert_int_equal(origin_at(to + index),
                       index < VARIABLE.size ? VARIABLE_ORIGIN : FRESH_ORIGIN);
}

/* Four bytes share an origin, which changes only if one of them gets unset bits. */
static void a_store_keeps_its_unset_bits_for_a_load(void **state) {
   (void)state;
   enum { ROOM = 48, NEW_ORIGIN = 4 };
   const Addr start = HEAP_START + 512;
   for (UInt round = 0; round < 20000; round++) {
      SizeT size = 1UL << random_below(6), offset = random_below(ROOM - size);
      UChar stored[SHORT_RANGE], loaded[SHORT_RANGE];
      Bool has_new_origin[ROOM / 4] = {0};
      for (SizeT index = 0; index < SHORT_RANGE; index++)
         stored[index] = random_below(2) ? 0 : random_below(4) ? 0xFF : random_word();
      for (SizeT index = 0; index < size; index++)
         has_new_origin[(offset + index) / 4] |= stored[index] != 0;
      make_unset(start, ROOM, STORED_ORIGIN);
      set_unset_bits(start + offset, size, stored, NEW_ORIGIN);
      get_unset_bits(start + offset, size, loaded);
      assert_memory_equal(loaded, stored, size);
      for (SizeT at = 0; at < ROOM; at++) {
         assert_int_equal(unset_bits_at(start + at),
                          at - offset < size ? stored[at - offset] : 0xFF);
         assert_int_equal(origin_at(start + at),
                          has_new_origin[at / 4] ? NEW_ORIGIN : STORED_ORIGIN);
      }
   }
}

static void fills_and_counts_end_at_the_byte(void **state) {
   (void)state;
   for (SizeT size = 1; size < 600; size++) {
      const Addr start = HEAP_START + (1 << 16) + size % 19;
      make_unset(start - 8, size + 16, FRESH_ORIGIN);
      make_unset(start, size, STORED_ORIGIN);
      for (SizeT index = 0; index < size; index++)
         assert_int_equal(origin_at(start + index), STORED_ORIGIN);
      assert_int_equal(origin_at(start - 4), FRESH_ORIGIN);
      assert_int_equal(origin_at(start + size + 3), FRESH_ORIGIN);
      make_set(start, size);
      assert_int_equal(count_set_bytes(start, size + 64), size);
      make_fresh(start, size);
      assert_int_equal(*validity_of(start - 1), BYTE_IS_UNSET);
      assert_int_equal(*validity_of(start + size - 1), BYTE_IS_FRESH);
      assert_int_equal(*validity_of(start + size), BYTE_IS_UNSET);
   }
}

static void a_large_range_is_set_to_its_ends(void **state) {
   (void)state;
   const Addr start = HEAP_START + (1 << 20) + 5;
   const SizeT size = 1 << 20;
   make_fresh(start - 1, size + 2);
   make_set(start, size);
   assert_int_equal(unset_bits_at(start - 1), 0xFF);
   assert_int_equal(count_set_bytes(start, size + 1), size);
}

static void nothing_above_the_program_is_touched(void **state) {
   (void)state;
   make_fresh(HEAP_END - 8, 64);
   assert_int_equal(*validity_of(HEAP_END - 1), BYTE_IS_FRESH);
   assert_int_equal(*validity_of(HEAP_END), BYTE_IS_SET);
   assert_int_equal(count_set_bytes(-4096UL, 100), 100);
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(agrees_with_an_array),
      cmocka_unit_test(a_copy_keeps_each_origin),
      cmocka_unit_test(a_long_copy_of_fresh_bytes_changes_origin_where_they_do),
      cmocka_unit_test(a_store_keeps_its_unset_bits_for_a_load),
      cmocka_unit_test(fills_and_counts_end_at_the_byte),
      cmocka_unit_test(a_large_range_is_set_to_its_ends),
      cmocka_unit_test(nothing_above_the_program_is_touched),
   };
   validity_init(origin_of_fresh);
   return cmocka_run_group_tests(tests, map_own_memory, NULL);
}
