/* The ranges that the hardware model is told a string function touched. */
#include "features/hardware/footprint.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static const char hello[] = "hello world", help[] = "help", loud[] = "HELLO", world[] = "world";
static const wchar_t wide[] = L"a\u0100c";

#define AT(pointer) ((UWord)(pointer))
#define CALL(name, result, ...) footprint_of(STRING_##name, &(FinishedCall){{__VA_ARGS__}, result})
#define TEST(name) static void name(void **state __attribute__((unused)))

static void assert_range(Range range, const void *start, SizeT size) {
   assert_int_equal(range.size, size);
   if (size)
      assert_ptr_equal(range.start, start);
}

static void assert_two(Footprint footprint, const void *first, SizeT first_size, const void *second,
                       SizeT second_size) {
   assert_range(footprint.ranges[0], first, first_size);
   assert_range(footprint.ranges[1], second, second_size);
   assert_range(footprint.ranges[2], NULL, 0);
}

static void assert_one(Footprint footprint, const void *start, SizeT size) {
   assert_two(footprint, start, size, NULL, 0);
}

TEST(every_replaced_function_has_a_rule) {
   for (UInt function = 0; function < STRING_FUNCTION_COUNT; function++)
      assert_true(has_footprint(function));
}

TEST(lengths_include_the_terminator_within_the_limit) {
   assert_one(CALL(strlen, 11, AT(hello)), hello, 12);
   assert_one(CALL(strnlen, 4, AT(hello), 4), hello, 4);
   assert_one(CALL(strnlen, 0, 0, 0), NULL, 0);
   assert_one(CALL(wcslen, 3, AT(wide)), wide, 16);
   assert_one(CALL(wcsnlen, 3, AT(wide), 1UL << 62), wide, 16);
}

TEST(searches_stop_at_the_match) {
   assert_one(CALL(strchr, AT(hello + 4), AT(hello), 'o'), hello, 5);
   assert_one(CALL(strchr, 0, AT(hello), 'z'), hello, 12);
   assert_one(CALL(memchr, 0, AT(hello), 'z', 7), hello, 7);
   assert_one(CALL(memrchr, AT(hello + 7), AT(hello), 'o', 11), hello + 7, 4);
   assert_two(CALL(strspn, 4, AT(hello), AT(help)), hello, 5, help, 5);
   assert_two(CALL(strpbrk, AT(hello + 2), AT(hello), AT(world)), hello, 3, world, 6);
   assert_two(CALL(strstr, AT(hello + 6), AT(hello), AT(world)), hello, 11, world, 6);
   assert_two(CALL(strstr, 0, AT(hello), AT(help)), hello, 12, help, 5);
   assert_two(CALL(memmem, AT(hello), AT(hello), 11, AT(help), 3), hello, 3, help, 3);
   assert_one(CALL(memmem, 0, AT(help), 4, AT(hello), 11), NULL, 0);
}

TEST(comparisons_stop_at_the_difference) {
   assert_two(CALL(strcmp, 1, AT(hello), AT(help)), hello, 4, help, 4);
   assert_two(CALL(strcmp, 0, AT(hello + 6), AT(world)), hello + 6, 6, world, 6);
   assert_two(CALL(memcmp, 0, AT(hello), AT(help), 2), hello, 2, help, 2);
   Int lower[256];
   for (Int byte = 0; byte < 256; byte++)
      lower[byte] = byte >= 'A' && byte <= 'Z' ? byte + 32 : byte;
   assert_two(CALL(strcasecmp, 1, AT(hello), AT(loud), 0, AT(lower)), hello, 6, loud, 6);
}

TEST(copies_read_and_write) {
   assert_two(CALL(memcpy, AT(hello), AT(hello), AT(help), 3), help, 3, hello, 3);
   assert_two(CALL(bcopy, 0, AT(help), AT(hello), 3), help, 3, hello, 3);
   assert_two(CALL(memccpy, AT(hello + 2), AT(hello), AT(help), 'e', 4), help, 2, hello, 2);
   assert_one(CALL(wmemset, AT(wide), AT(wide), 0, 3), wide, 12);
   assert_one(CALL(bzero, 0, AT(hello), 9), hello, 9);
   const char padded[9] = "help";
   assert_two(CALL(strcpy, AT(padded), AT(padded), AT(help)), help, 5, padded, 5);
   assert_two(CALL(strncpy, AT(padded), AT(padded), AT(help), 9), help, 5, padded, 9);
}

TEST(appending_reads_the_old_text_first) {
   Footprint footprint = CALL(strcat, AT(hello), AT(hello), AT(world));
   assert_range(footprint.ranges[0], hello, 7);
   assert_range(footprint.ranges[1], world, 6);
   assert_range(footprint.ranges[2], hello + 6, 6);
}

TEST(a_refused_fortified_call_touches_nothing) {
   assert_one(CALL(__memset_chk, AT(hello), AT(hello), 0, 9, 8), NULL, 0);
   assert_one(CALL(__memset_chk, AT(hello), AT(hello), 0, 8, 8), hello, 8);
   assert_one(CALL(__strcpy_chk, 0, AT(help), AT(hello), 5), NULL, 0);
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_replaced_function_has_a_rule),
      cmocka_unit_test(lengths_include_the_terminator_within_the_limit),
      cmocka_unit_test(searches_stop_at_the_match),
      cmocka_unit_test(comparisons_stop_at_the_difference),
      cmocka_unit_test(copies_read_and_write),
      cmocka_unit_test(appending_reads_the_old_text_first),
      cmocka_unit_test(a_refused_fortified_call_touches_nothing),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
