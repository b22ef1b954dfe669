// expect: Invalid read of size 1 through a pointer with no mark
// flags: --unmarked-pointers=report
// cflags: -fno-builtin
// levels: O2
// says: strlen
// says: Invalid write of size 1 through a pointer with no mark\n.*memset
// says: ^Invalid read of size 1\n.*memchr
// defaults: debian
#include "test.h"

int main(void) {
   char *block = hide(strdup("letters"));
   char *forged = (char *)unmarked((uintptr_t)block);
   REQUIRE(strlen(forged) == 7); /* BAD */
   memset(forged, 'x', 8);
   keep(memchr(forged, 'y', 9));
   free(block);
}
