// expect: Invalid read of size 4
// says: local variable "reading" of size 4
// levels: O2
// No call lies between the block and the read, but the pointer is loaded after the block.
#include "test.h"

static int *volatile kept;

int main(void) {
   {
      int reading = 7;
      kept = hide(&reading);
   }
   return use(*kept); /* BAD */
}
