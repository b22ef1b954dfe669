// expect: Invalid write of size 1
// says: is 40,960 bytes inside a mapping of size 4,194,304 unmapped by munmap
// says: It lands .* another mapping
// never: still held
#include "mapping.h"

int main(void) {
   char *whole = map(1024 * PAGE);
   munmap(whole + PAGE, 1022 * PAGE);
   REQUIRE(distance(whole, map(1000 * PAGE)) == 2 * PAGE);
   whole[0] = whole[1023 * PAGE] = 1;
   whole[opaque(10 * PAGE)] = 1; /* BAD */
   keep(whole);
}
