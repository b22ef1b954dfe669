// expect: Invalid read of size 8
// cflags: -g0
#include "test.h"

static NOINLINE long *fill(void) {
   long values[128] = {5};
   return hide(values);
}

int main(void) {
   volatile long *values = fill(), sum = 0;
   for (long index = 0; index < 4; index++)
      sum += values[index];
   return use(sum);
}
