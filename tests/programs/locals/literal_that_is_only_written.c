// expect: clean
// GCC drops the filling of the literal, and puts it where `shorter` lies later.
#include "test.h"

static NOINLINE void fill(void *start, size_t size) {
   for (size_t i = 0; i < size; i++)
      ((volatile char *)start)[i] = (char)i;
}

static NOINLINE void work(long way) {
   short shorter[2];
   char above[23];
   fill(above, sizeof above);
   if (way)
      fill((short[3]){0}, sizeof(short[3]));
   fill(shorter, sizeof shorter);
   keep(shorter);
   keep(above);
}

int main(void) { work(opaque(1)); }
