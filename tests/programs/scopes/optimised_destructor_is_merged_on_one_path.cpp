// expect: clean
// levels: O2 O3
// Both paths end a temporary. Current Clang merges the last call of the destructor on one with the
// call that follows the destructor on the other.
#include "test.h"

static long total;

static NOINLINE void look(const int *value) { total += *static_cast<int *>(hide(value)); }

struct Guard {
   int own = 3;
   const int *self = &own;
   ~Guard() {
      look(&own);
      look(self);
   }
};

static NOINLINE void work(long way) {
   for (int round = 0; round < 2; round++) {
      // clang-format off
      (Guard(), use(way & 1 && way % 3)); if (way & 1) continue; look(&round);
      // clang-format on
   }
   use(way);
}

int main() {
   for (long way = 0; way < opaque(2); way++)
      work(way);
   printf("%ld\n", total);
}
