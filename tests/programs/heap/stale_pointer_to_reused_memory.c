// expect: Invalid read of size 8
// errors: 1
// says: 16 bytes inside a block of size 48 free'd
// says: alloc'd
#include "test.h"

int main(void) {
   long *stale = malloc(48);
   free(hide(stale));
   long *fresh = NULL;
   for (int i = 0; i < 1000 && fresh != hide(stale); i++)
      fresh = hide(calloc(1, 48));
   REQUIRE(fresh == hide(stale));
   return use(stale[2]); /* BAD */
}
