// expect: Invalid write of size 1
// levels: O1 O2
// defaults: debian
// Clang gives the block a place among the variables, and no description.
#include "test.h"

#include <alloca.h>

static NOINLINE void fill(volatile char *to, long count) {
   for (long index = 0; index < count; index++)
      to[index] = 1; /* BAD */
}

int main(void) {
   long totals[16] = {0};
   keep(totals);
   char *block = alloca(32);
   char name[64];
   keep(name);
   fill(block, opaque(70));
   keep(totals);
   keep(name);
   _exit(0);
}
