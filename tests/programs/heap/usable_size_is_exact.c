// expect: Invalid write of size 1
// errors: 1
#include "test.h"

#include <malloc.h>

int main(void) {
   char *block = hide(malloc(21));
   REQUIRE(malloc_usable_size(block) == 21);
   block = hide(realloc(block, 19));
   REQUIRE(malloc_usable_size(block) == 19);
   block[malloc_usable_size(block)] = 1; /* BAD */
   free(hide(block));
}
