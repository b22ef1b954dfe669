// expect: Invalid write of size 1
// linkings: static static-pie
// cflags: -D_FORTIFY_SOURCE=2
// levels: O2
// compilers: gcc
// says: : __memcpy_chk\b[\s\S]*? 0 bytes after a block of size 8 alloc'd
// status: 134
#include "test.h"

int main(void) {
   char *block = malloc(8);
   memcpy(block, hide("123456789"), opaque(9)); /* BAD */
   keep(block);
   free(block);
}
