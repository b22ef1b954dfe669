/* The short cut in front of the core's matcher must never change its answer. */
#include "core/name_match.h"

#include <fnmatch.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#define LONGEST 4

Bool REAL(vgPlain_string_match)(const HChar *pattern, const HChar *name) {
   return fnmatch(pattern, name, 0) == 0;
}

/* Counts through every word over four characters. Returns False once the words are too long. */
static Bool spell(unsigned number, char word[LONGEST + 1]) {
   size_t length = 0;
   for (; number > 0 && length < LONGEST; number = (number - 1) / 4)
      word[length++] = "ab*?"[(number - 1) % 4];
   word[length] = '\0';
   return number == 0;
}

static void agrees_on_all_short_words(void **state) {
   (void)state;
   char pattern[LONGEST + 1], name[LONGEST + 1];
   for (unsigned i = 0; spell(i, pattern); i++)
      for (unsigned j = 0; spell(j, name); j++)
         assert_int_equal(WRAP(vgPlain_string_match)(pattern, name),
                          REAL(vgPlain_string_match)(pattern, name));
}

int main(void) {
   const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_on_all_short_words)};
   return cmocka_run_group_tests(tests, NULL, NULL);
}
