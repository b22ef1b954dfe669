// expect: clean
// levels: O3
// defaults: debian
// cflags: -mtune=haswell
// The loop's pointer ends at the place that `earlier` had. GCC clears the literal there through it.
#include "test.h"

static unsigned total;

NOINLINE void fill(void *start, size_t size) {
   for (size_t i = 0; i < size; i++)
      ((volatile char *)start)[i] = (char)i;
}

NOINLINE void look(const void *start, size_t size) {
   for (size_t i = 0; i < size; i++)
      // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): it follows only four rounds
      total += ((const volatile char *)start)[i];
}

NOINLINE void work(int way) {
   { look((long[11]){[10] = total}, 88); }
   {
      int earlier[24];
      fill(earlier, sizeof earlier);
      look(earlier, sizeof earlier);
   }
   if (way) {
      long walked[12];
      fill(walked, sizeof walked);
      for (size_t i = 0; i < sizeof walked; i++)
         total += ((volatile char *)walked)[i];
      look((char[119]){[118] = (char)total}, 119);
   }
}

int main(void) {
   work((int)opaque(1));
   printf("%u\n", total);
}
