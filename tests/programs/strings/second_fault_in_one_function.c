// expect: Invalid write of size 1
// errors: 2
// status: 139
#include "test.h"

int main(void) {
   memset(hide(malloc(8)), 0, opaque(9)); /* BAD */
   memset(hide(0x2000000), 0, opaque(1));
}
