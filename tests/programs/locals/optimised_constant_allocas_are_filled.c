// expect: clean
// levels: Og O1 O2 Os
// Each block is used to its last byte: beside pushed arguments, in a loop, and on one path only.
#include "test.h"

#include <alloca.h>

static NOINLINE void fill(char *to, long size) { keep(memset(to, 1, size)); }

static NOINLINE long many(long a, long b, long c, long d, long e, long f, long g) {
   return a + b + c + d + e + f + g;
}

#define FILL(size) fill(alloca(size), opaque(size))

int main(void) {
   char named[20];
   fill(named, sizeof named);
   FILL(1), FILL(8), FILL(9), FILL(24);
   use(many(1, 2, 3, 4, 5, 6, opaque(7)));
   FILL(40), FILL(5000);
   if (opaque(1))
      FILL(16);
   for (long round = 0; round < opaque(3); round++)
      FILL(56);
   FILL(100);
}
