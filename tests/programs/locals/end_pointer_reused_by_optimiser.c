// After the loop, GCC knows that `next` equals the address of `second`, and passes it instead.
// expect: clean
// compilers: gcc
// levels: O1 O2
#include "test.h"

static NOINLINE void fill(long *row) { memset(row, 1, opaque(64)); }

static NOINLINE long reuse(void) {
   long first[32];
   long second[32];
   for (long *next = first; next != first + 32; next += 8)
      fill(next);
   fill(second);
   for (long *next = second; next != second + 32; next += 8)
      fill(next);
   fill(first);
   return first[31] + second[31];
}

int main(void) { printf("%lx\n", reuse()); }
