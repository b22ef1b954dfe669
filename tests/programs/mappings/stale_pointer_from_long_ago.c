// expect: Invalid read of size 1
// says: a mapping that was unmapped long ago
// levels: O2
#include "mapping.h"

int main(void) {
   char *old = map(PAGE);
   munmap(old, PAGE);
   for (int round = 0; round < 20000; round++)
      munmap(map(PAGE), PAGE);
   keep(map(PAGE));
   return use(old[opaque(0)]); /* BAD */
}
