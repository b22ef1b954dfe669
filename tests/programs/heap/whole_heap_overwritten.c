// expect: Invalid write of size 1
// errors: 1
#include "test.h"

enum { COUNT = 200, SIZE = 40 };

int main(void) {
   char *blocks[COUNT];
   for (int i = 0; i < COUNT; i++)
      blocks[i] = hide(malloc(SIZE));
   for (int i = 1; i < COUNT; i += 2)
      free(blocks[i]);
   for (long i = 0; i < opaque(COUNT * SIZE); i++)
      blocks[0][i] = -1; /* BAD */

   /* The allocator still hands out zeroed blocks that do not overlap. */
   for (int i = 1; i < COUNT; i += 2) {
      blocks[i] = hide(calloc(1, SIZE));
      REQUIRE(blocks[i][0] == 0 && blocks[i][SIZE - 1] == 0);
   }
   for (int i = 0; i < COUNT; i++)
      memset(blocks[i], i, SIZE);
   for (int i = 0; i < COUNT; i++) {
      REQUIRE(blocks[i][0] == (char)i && blocks[i][SIZE - 1] == (char)i);
      free(blocks[i]);
   }
}
