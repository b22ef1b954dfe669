/* How the names of containers and of their methods are read and shortened. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "layout/class_names.h"
#include "objects/dwarf/container_names.h"

static void assert_shortened(const char *name, const char *expected) {
   char *text = short_class_name(name);
   assert_string_equal(text, expected);
   free(text);
}

static void drops_what_the_user_did_not_write(void **state) {
   (void)state;
   assert_shortened("vector<int, std::allocator<int> >", "std::vector<int>");
   assert_shortened("vector<std::__1::vector<T, std::__1::allocator<T> >, Arena<T> >",
                    "std::vector<std::vector<T>, Arena<T>>");
   assert_shortened("basic_string<char, std::char_traits<char>, std::allocator<char> >",
                    "std::string");
   assert_shortened("array<int, 4UL>", "std::array<int, 4>");
   assert_shortened("array<URL, 2>", "std::array<URL, 2>");
   assert_shortened("vector<SOUL>", "std::vector<SOUL>");
   assert_shortened("span<int, 18446744073709551615UL>", "std::span<int>");
   assert_shortened("vector<int, std::allocator<int", "std::vector<int");
}

static void knows_a_container_by_its_whole_name(void **state) {
   (void)state;
   assert_true(is_name_of_container("vector<int>"));
   assert_true(is_name_of_container("basic_string_view"));
   assert_false(is_name_of_container("vector3<int>"));
   assert_false(is_name_of_container("basic_stringbuf<char>"));
   assert_false(is_name_of_container(""));
}

static MethodRole role_of(const char *name) { return role_of_method(name, strlen(name)); }

static void knows_the_role_of_a_method(void **state) {
   (void)state;
   assert_int_equal(role_of("back"), ROLE_INDEXES);
   assert_int_equal(role_of("push_back"), ROLE_OTHER);
   assert_int_equal(role_of("pop_back"), ROLE_MAY_SHRINK);
   assert_int_equal(role_of("_M_replace_aux"), ROLE_MAY_SHRINK);
   assert_int_equal(role_of("rend"), ROLE_OTHER);
   assert_int_equal(role_of_method("endEv", 3), ROLE_POINTS);
   assert_int_equal(role_of_method("findEclear", 4), ROLE_OTHER);
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(drops_what_the_user_did_not_write),
      cmocka_unit_test(knows_a_container_by_its_whole_name),
      cmocka_unit_test(knows_the_role_of_a_method),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
