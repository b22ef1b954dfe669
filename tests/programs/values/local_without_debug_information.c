// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a stack allocation
// says: work
// cflags: -g0
// errors: 1
#include "values.h"

static NOINLINE void work(int sets) {
   int counts[4];
   keep(counts);
   if (sets)
      counts[2] = 1;
   keep(counts);
   branch_on(((int *)hide(counts))[2]);
   keep(counts);
}

int main(void) {
   work((int)opaque(1));
   work((int)opaque(0));
}
