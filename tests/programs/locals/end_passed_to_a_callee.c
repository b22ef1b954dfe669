// The end of one array is the start of the next, and a callee reads back from it.
// expect: clean
// levels: O2
#include "test.h"

static long sum;

static NOINLINE void add_first(const volatile char *start) { sum += *start; }
static NOINLINE void add_last(const volatile char *end) { sum += end[-1]; }

/* GCC sees that these callees leave RDI alone, and sets it once for both. */
static NOINLINE void one_argument_for_two_calls(void) {
   char low[32] = {[31] = 1}, high[32] = {2};
   add_first(high);
   add_last(low + sizeof low);
   add_first(low);
   add_last(high + sizeof high);
}

static NOINLINE void end_of_a_literal(void) {
   char named[64] = {3};
   char *unnamed = (char[32]){[31] = 4};
   add_last(unnamed + 32);
   add_first(named);
}

int main(void) {
   one_argument_for_two_calls();
   end_of_a_literal();
   printf("%ld\n", sum);
}
