// expect: Invalid write of size 4
// says: local variable "counts" of size 24 in prepare
// says: Its scope ended
// levels: O1 O2 O3
#include "test.h"

static int *volatile registered;

static inline __attribute__((always_inline)) void prepare() {
   int counts[6] = {0};
   // NOLINTNEXTLINE(clang-analyzer-core.StackAddressEscape)
   registered = static_cast<int *>(hide(counts));
}

static NOINLINE void count(long which) { registered[which] = 1; } /* BAD */

int main() {
   prepare();
   count(opaque(3));
   return 0;
}
