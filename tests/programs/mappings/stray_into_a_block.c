// expect: Invalid write of size 1
// says: It lands 0 bytes inside a block of size 8
#include "mapping.h"

int main(void) {
   char *mapped = map(PAGE), *block = hide(malloc(8));
   mapped[distance(mapped, block)] = 1; /* BAD */
   keep(mapped);
   free(block);
}
