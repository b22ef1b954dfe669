// expect: Invalid write of size 1
// flags: -s
// says: ERROR SUMMARY: 101 errors from 2 contexts
#include "test.h"

int main(void) {
   volatile char *block = hide(malloc(8));
   for (long i = 0; i < opaque(100); i++)
      block[8] = 1; /* BAD */
   return use(block[9]);
}
