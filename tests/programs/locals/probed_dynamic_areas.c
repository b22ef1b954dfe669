// expect: clean
// cflags: -fstack-clash-protection -fstack-protector-all
#include "test.h"

static NOINLINE long fill(long size) {
   char fixed[9000];
   char first[size];
   char second[size];
   memset(fixed, 1, sizeof fixed);
   memset(first, 2, size);
   memset(second, 3, size);
   keep(fixed);
   return ((char *)hide(first))[size - 1] + ((char *)hide(second))[size - 1];
}

int main(void) {
   for (long size = 100; size < 20000; size += 3996)
      printf("%ld\n", fill(opaque(size)));
}
