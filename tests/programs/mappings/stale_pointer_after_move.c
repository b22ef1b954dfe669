// expect: Invalid write of size 1
// says: unmapped by mremap
#include "mapping.h"

int main(void) {
   char *old = map(PAGE);
   keep(map(PAGE));
   char *moved = mremap(old, PAGE, 1L << 24, MREMAP_MAYMOVE);
   REQUIRE(moved != MAP_FAILED && distance(old, moved) != 0);
   moved[(1L << 24) - 1] = 1;
   keep(map(PAGE));
   old[opaque(0)] = 1; /* BAD */
   keep(old);
}
