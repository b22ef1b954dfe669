// expect: Invalid write of size 1 through a pointer with no mark
// flags: --unmarked-pointers=report
// levels: O2
// errors: 1
#include "test.h"

int main(void) {
   char *one = hide(malloc(8)), *other = hide(malloc(8));
   uintptr_t sum = opaque((long)one + (long)other);
   *(volatile char *)(sum + opaque(-(long)unmarked((uintptr_t)other))) = 1; /* BAD */
   free(one);
   free(other);
}
