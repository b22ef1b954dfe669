// expect: Invalid read of size 1
// status: 139
#include "test.h"

/* The stack could grow to there, but it has not, and the stack pointer is far above. */
int main(void) {
   char here = 0;
   return use(*(volatile char *)(unmarked((uintptr_t)&here) - (512 << 10))); /* BAD */
}
