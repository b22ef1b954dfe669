// expect: Invalid write of size 4
// says: at 0x\w+: inner \(inlined_frames.c:\d+\)\n +by 0x\w+: outer .*\n +by 0x\w+: main
#include "test.h"

static inline __attribute__((always_inline)) void inner(volatile int *cell) { *cell = 1; /* BAD */ }

static inline __attribute__((always_inline)) void outer(int *row) { inner(row + 4); }

int main(void) {
   outer(hide(malloc(16)));
   return use(0);
}
