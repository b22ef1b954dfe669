/* The suite's handling of text: short names, printable strings, shell words and paths. */
#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/output/names.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

#define BAD "\xEF\xBF\xBD"

typedef struct {
   const char *given, *expected;
} Row;

static void check_rows(char *(*convert)(const char *), const Row *rows, size_t count) {
   for (size_t index = 0; index < count; index++) {
      OWNED char *result = convert(rows[index].given);
      assert_string_equal(result, rows[index].expected);
   }
}

static void names_are_shortened(void **state) {
   (void)state;
   static const Row rows[] = {
      {"main", "main"},
      {"std::vector<int, std::allocator<int> >::at(unsigned long)",
       "std::vector<...>::at(unsigned long)"},
      {"int hidden<int>(int)", "int hidden<int>(int)"},
      {"std::__cxx11::to_string[abi:cxx11](int)", "std::to_string(int)"},
      {"std::__1::sort<long long*>()", "std::sort<...>()"},
      {"operator<<(Out&, Box<unsigned long> const&)", "operator<<(Out&, Box<...> const&)"},
      {"bool operator< <unsigned long>(A, B)", "bool operator< <...>(A, B)"},
      {"Box<&Key::operator> >::operator->()", "Box<...>::operator->()"},
      {"<Vec<String, Global> as Drop>::drop", "<Vec<...> as Drop>::drop"},
      {"unclosed<one, two", "unclosed<one, two"},
   };
   check_rows(short_name, rows, COUNT_OF(rows));
}

static void text_is_made_printable(void **state) {
   (void)state;
   static const Row rows[] = {
      {"", ""},
      {"tab\tand \xC3\xA9 \xF0\x9F\x98\x80", "tab\tand \xC3\xA9 \xF0\x9F\x98\x80"},
      {"\033[2J\r\n\x7F", BAD "[2J" BAD BAD BAD},
      {"\xC2\x9B|\xE2\x80\xAE|\xE2\x80\xAC", BAD "|" BAD "|" BAD},
      {"\xFF|\xC0\x80|\xED\xA0\x80", BAD "|" BAD BAD "|" BAD},
      {"cut \xE2\x80", "cut " BAD},
   };
   check_rows(printable, rows, COUNT_OF(rows));
}

static char *shell_word(const char *word) {
   StringStream text;
   put_shell_word(open_string(&text), word);
   return close_string(&text);
}

static void words_are_quoted(void **state) {
   (void)state;
   static const Row rows[] = {
      {"--flag=./a,b", "--flag=./a,b"},   {"", "''"},
      {"it's $HOME", "'it'\\''s $HOME'"}, {"-%\033x", "\"$(printf '\\055\\045\\033x')\""},
      {"line\n", "$'line\\012'"},
   };
   check_rows(shell_word, rows, COUNT_OF(rows));
}

static char *from_build(const char *path) { return path_from("/project/build", path); }

static void paths_are_joined(void **state) {
   (void)state;
   static const Row rows[] = {
      {"../src/./a.c", "/project/src/a.c"}, {"/usr//lib/", "/usr/lib"}, {"../../..", "/"}};
   check_rows(from_build, rows, COUNT_OF(rows));
   assert_string_equal(path_within("/project", "/project/a/b"), "a/b");
   assert_string_equal(path_within("/", "/a"), "a");
   assert_null(path_within("/project", "/project-old/a"));
   assert_null(path_within("/project", "/project"));
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(names_are_shortened), cmocka_unit_test(text_is_made_printable),
      cmocka_unit_test(words_are_quoted), cmocka_unit_test(paths_are_joined)};
   return cmocka_run_group_tests(tests, NULL, NULL);
}
