// expect: Invalid write of size 4 through a pointer with no mark
// flags: --unmarked-pointers=report
// says: 4 bytes inside a block of size 16 alloc'd
// says: Invalid read of size 4 through a pointer with no mark
// says: ^Invalid read of size 4$
// errors: 3
#include "test.h"

int main(void) {
   int *block = hide(malloc(16));
   volatile int *forged = (int *)unmarked((uintptr_t)block);
   forged[1] = 1; /* BAD */
   use(forged[1]);
   use(forged[4]);
   free(block);
}
