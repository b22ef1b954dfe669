// expect: Invalid read of size 4
// says: Address 0x8 is not stack'd, malloc'd or \(recently\) free'd
// says: Process terminating with default action of signal 11
// status: 139
#include "test.h"

int main(void) {
   int *nothing = hide(NULL);
   return use(nothing[2]); /* BAD */
}
