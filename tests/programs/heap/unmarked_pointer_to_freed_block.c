// expect: Invalid write of size 1
// errors: 1
#include "test.h"

int main(void) {
   char *block = malloc(32);
   volatile char *bare = (char *)unmarked((uintptr_t)block);
   bare[31] = 1;
   free(block);
   bare[0] = 1; /* BAD */
}
