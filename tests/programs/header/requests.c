// expect: Invalid write of size 1
// says: Pointer 0x\w+ has mark \S+, and may not be used
// says: It lands 3 bytes inside another block of size 20
// says: is 0 bytes after a block of size 20 alloc'd
// errors: 1
#include "test.h"

#include "taintcheck.h"

static char table[40];

int main(void) {
   char *own = malloc(10), *other = malloc(20);
   char *stray = own + opaque((long)unmarked(other - own)) + 3;
   REQUIRE(TAINTCHECK_CAN_REACH(own, 10) && !TAINTCHECK_CAN_REACH(own, 11));
   REQUIRE(!TAINTCHECK_CAN_REACH(stray, 1) && !TAINTCHECK_CAN_REACH(NULL, 1));
   TAINTCHECK_DESCRIBE(stray);

   char *bare = TAINTCHECK_UNMARK(stray);
   char *adopted = TAINTCHECK_REMARK(stray);
   *bare = *adopted = 1;
   REQUIRE(TAINTCHECK_CAN_REACH(bare - (stray - own), 1));
   REQUIRE(!TAINTCHECK_CAN_REACH(adopted + opaque((long)unmarked(own - other)), 1));
   adopted[opaque(17)] = 0; /* BAD */
   keep(adopted);

   REQUIRE(!TAINTCHECK_CAN_REACH(TAINTCHECK_REMARK(TAINTCHECK_UNMARK(table) + 1), 40));
   return 0;
}
