// expect: Conditional jump or move depends on uninitialised value(s)
// cflags: -fno-builtin
#include "values.h"

#include <valgrind/memcheck.h>

enum { LONGEST = 40 };

/* A comparison is reported just if the unset byte is among those that it compares. */
int main(void) {
   char text[LONGEST + 1] = "", same[LONGEST + 1] = "";
   for (size_t size = 0; size <= LONGEST; size++) {
      for (size_t unset = 0; unset <= LONGEST; unset++) {
         unsigned errors = VALGRIND_COUNT_ERRORS;
         VALGRIND_MAKE_MEM_UNDEFINED(text + unset, 1);
         use(memcmp(text, same, size)); /* BAD */
         VALGRIND_MAKE_MEM_DEFINED(text + unset, 1);
         REQUIRE(VALGRIND_COUNT_ERRORS - errors == (RUNNING_ON_VALGRIND && unset < size));
      }
   }
}
