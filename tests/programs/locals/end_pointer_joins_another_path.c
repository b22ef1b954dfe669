// expect: clean
// needs: equal-pointer gcc Os
// levels: Os O2
// GCC keeps the end pointer of the loop over `first` as the address of `second`, which follows it.
// Both paths share the last call, so that call has seen right marks before it sees this one.
#include "test.h"

static unsigned sum;

__attribute__((weak, noinline)) void fill(void *start, size_t size) {
   for (size_t index = 0; index < size; index++)
      ((volatile char *)start)[index] = (char)index;
}

static inline __attribute__((always_inline)) void add_up(void *start, size_t size) {
   fill(start, size);
   for (size_t index = 0; index < size; index++)
      sum += ((volatile char *)start)[index];
}

__attribute__((weak, noinline)) void work(int way) {
   int first[6];
   char second[24], third[24];
   if (way & 2)
      add_up(second, sizeof second);
   if (way & 1) {
      add_up(first, sizeof first);
      fill(third, sizeof third);
      fill(second, sizeof second - 1);
   } else {
      fill(third, sizeof third - 2);
      fill(third, sizeof third);
   }
   fill(way & 1 ? second : third, sizeof second);
}

int main(void) {
   for (int way = 0; way < 4; way++)
      work(way);
   use(sum);
}
