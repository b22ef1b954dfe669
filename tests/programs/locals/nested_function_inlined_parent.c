// expect: clean
// needs: deeper-frame gcc O0
// compilers: gcc
#include "test.h"

#ifndef __clang__
static inline __attribute__((always_inline)) long parent(long index) {
   long first = 1, second[4] = {0};
   NOINLINE long nested(void) { return first++ + second[index]++; }
   return nested() + nested() + first;
}

int main(void) { return use(parent(opaque(3))); }
#endif
