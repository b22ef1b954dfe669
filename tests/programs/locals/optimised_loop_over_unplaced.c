// expect: clean
// levels: Os O2
// compilers: clang
// The loop counts from 1, so its address lies in the variable below an array that DWARF omits.
// Current Clang compiles plain loops so, and loses such arrays by itself.
#include "test.h"

#ifdef __clang__
#define UNPLACED __attribute__((nodebug))
#else
#define UNPLACED
#endif

NOINLINE void work(long first, long end) {
   UNPLACED int walked[2];
   double named = 0;
   for (long i = first; i < end; i++)
      ((volatile char *)walked)[i - 1] = (char)i;
   keep(&named);
}

int main(void) { work(opaque(1), opaque(9)); }
