// expect: Uninitialised byte(s) found during client check request
// says: created by a heap allocation
// errors: 1
#include "values.h"

#include <valgrind/memcheck.h>

int main(void) {
   char *bytes = unset_block(8);
   memset(bytes, 0, 5);
   REQUIRE(!VALGRIND_CHECK_MEM_IS_DEFINED(bytes, 5));
   REQUIRE(VALGRIND_CHECK_MEM_IS_DEFINED(bytes, 8) == (uintptr_t)bytes + 5); /* BAD */
   free(bytes);
}
