// expect: Invalid write of size 4
// says: local variable "inner" of size 16 in main, declared at block.c:11
// says: Its scope ended at block.c:1[23]
// levels: O0
#include "test.h"

static int *volatile kept;

int main(void) {
   {
      int inner[4] = {0};
      kept = hide(inner);
   }
   *kept = 1; /* BAD */
}
