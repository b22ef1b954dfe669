// The array still has the pointer, but its inlined function has returned.
// expect: Invalid read of size 1
// says: still held in kept \(global
// never: held in passing
// levels: O2
#include "test.h"

static char *volatile kept;

static inline __attribute__((always_inline)) void pass_through(char *block) {
   char *passing[2] = {block, NULL};
   keep(passing);
}

static NOINLINE int read_it(void) { return use(*kept); /* BAD */ }

int main(void) {
   char *block = malloc(8);
   kept = block;
   pass_through(block);
   free(hide(block));
   return use(read_it()) + use(0);
}
