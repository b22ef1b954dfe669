// expect: clean
// levels: O0
// Below the stack pointer lie leftovers, except in a function that makes no calls.
#include "test.h"

#include <valgrind/memcheck.h>

static char *handed_over;

static NOINLINE void lose(void) {
   char *volatile block = malloc(40);
   (void)block;
} /* NOLINT(clang-analyzer-unix.Malloc) */

static NOINLINE void hold_in_the_red_zone(void) {
   char *block = handed_over;
   handed_over = NULL;
   VALGRIND_DO_QUICK_LEAK_CHECK;
   handed_over = block;
}

static unsigned long lost_bytes(void) {
   unsigned long lost = 40, dubious = 0, reachable = 0, suppressed = 0;
   if (RUNNING_ON_VALGRIND)
      VALGRIND_COUNT_LEAKS(lost, dubious, reachable, suppressed);
   return lost + 0 * (dubious + reachable + suppressed);
}

int main(void) {
   lose();
   VALGRIND_DO_QUICK_LEAK_CHECK;
   REQUIRE(lost_bytes() == 40);
   handed_over = malloc(1000);
   hold_in_the_red_zone();
   REQUIRE(lost_bytes() <= 40);
}
