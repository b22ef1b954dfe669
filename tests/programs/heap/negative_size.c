// expect: Argument 'size' of function malloc has a fishy (possibly negative) value: -5
// says: Argument 'nmemb' of function calloc
// says: Argument 'size' of function realloc
// errors: 3
#include "test.h"

int main(void) {
   char *block = hide(malloc(1));
   REQUIRE(!hide(malloc(opaque(-5)))); /* BAD */
   REQUIRE(!hide(calloc(opaque(-1), 1)));
   REQUIRE(!hide(realloc(hide(block), opaque(-1))));
   free(block);
}
