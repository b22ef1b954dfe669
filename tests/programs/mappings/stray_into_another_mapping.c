// expect: Invalid write of size 1
// says: bytes (after|before) a mapping of size 4,096 made by mmap
// says: It lands 2,097,152 bytes inside another mapping
#include "mapping.h"

int main(void) {
   char *small = map(PAGE), *large = map(1024 * PAGE);
   small[distance(small, large + 512 * PAGE)] = 1; /* BAD */
   keep(small);
}
