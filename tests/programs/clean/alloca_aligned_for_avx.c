// expect: clean
// compilers: gcc
// levels: O2
// cflags: -mavx2
// cpu: avx2
// GCC aligns the block to 32 bytes, so where it starts depends on the depth of the stack.
#include "test.h"

#include <alloca.h>

static NOINLINE void fill(void) {
   char *block = hide(alloca(30));
   memset(block, 1, opaque(30));
   keep(block);
}

static NOINLINE void fill_below(long depth) {
   keep(alloca(depth));
   fill();
   use(0);
}

int main(void) {
   for (long depth = 1; depth < 128; depth += 16)
      fill_below(opaque(depth));
}
