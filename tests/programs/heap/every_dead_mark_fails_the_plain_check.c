// expect: Invalid read of size 1
// flags: --fast-paths=ir -s
// says: ERROR SUMMARY: 2000 errors from 1 contexts
// levels: O0
#include "test.h"

/* Marks are scrambled, so it takes many to cover the values that could overflow the check. */
enum { BLOCKS = 2000 };

int main(void) {
   static char *blocks[BLOCKS];
   for (int index = 0; index < BLOCKS; index++)
      blocks[index] = calloc(1, 16);
   for (int index = 0; index < BLOCKS; index++)
      free(hide(blocks[index]));
   for (int index = 0; index < BLOCKS; index++)
      use(*blocks[index]); /* BAD */
   return 0;
}
