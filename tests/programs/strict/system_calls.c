// expect: Invalid read of size 5 through a pointer with no mark
// flags: --unmarked-pointers=report
// levels: O2
// says: Invalid write of size 5 through a pointer with no mark
// errors: 2
#include "test.h"

#include <sys/uio.h>

int main(void) {
   int ends[2];
   REQUIRE(pipe(ends) == 0);
   char *block = hide(calloc(8, 1));
   char *forged = (char *)unmarked((uintptr_t)block);
   REQUIRE(write(ends[1], forged, 5) == 5); /* BAD */
   REQUIRE(readv(ends[0], &(struct iovec){forged, 5}, 1) == 5);
   free(block);
}
