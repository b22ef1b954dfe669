// expect: clean
// levels: O2 Os
// The last call of an inlined destructor is merged with a like call, and follows a pointer into its
// own object.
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

static NOINLINE void hold(const Guard &guard) { keep(&guard); }

static NOINLINE void work(const int *other, long way) {
   if (way)
      hold(Guard());
   else
      look(other);
   use(way);
}

int main() {
   int other = 1;
   for (long way = 0; way < opaque(2); way++)
      work(static_cast<int *>(hide(&other)), way);
   printf("%ld\n", total);
}
