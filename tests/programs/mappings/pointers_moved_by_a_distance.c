// expect: clean
#include "mapping.h"

int main(void) {
   char *old = map(PAGE), *inside = old + 8;
   keep(map(PAGE));
   char *moved = mremap(old, PAGE, 64 * PAGE, MREMAP_MAYMOVE);
   REQUIRE(moved != MAP_FAILED);
   inside[opaque(moved - old)] = 1;
   inside[distance(old, moved)]++;
   printf("%d\n", moved[8]);
}
