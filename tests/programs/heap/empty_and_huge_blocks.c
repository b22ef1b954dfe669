// expect: Invalid write of size 1
// errors: 3
// says: 0 bytes after a block of size 0 alloc'd
// says: 1 bytes before a block of size 300,000,001 alloc'd
// says: 0 bytes after a block of size 300,000,001 alloc'd
#include "test.h"

int main(void) {
   volatile char *empty = hide(malloc(opaque(0)));
   empty[0] = 1; /* BAD */
   volatile char *huge = hide(malloc(300000001));
   huge[0] = huge[300000000] = 1;
   use(huge[-1]);
   return use(huge[300000001]);
}
