// expect: Invalid read of size 8
// says: Address 0x4141414141414141 is not stack'd
// says: Process terminating with default action of signal 11
// status: 139
#include "test.h"

int main(void) {
   long *wild = (long *)opaque(0x4141414141414141);
   return use(*wild); /* BAD */
}
