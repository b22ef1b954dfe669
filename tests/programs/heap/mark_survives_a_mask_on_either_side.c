// expect: Invalid write of size 1
// says: after a block of size 64 alloc'd
// says: after a block of size 64 alloc'd
// errors: 2
#include "test.h"

#include <stdint.h>

/* A compiler would choose the order of the operands itself. */
static NOINLINE char *and_in_order(uintptr_t left, uintptr_t right) {
   __asm__("and %1, %0" : "+r"(left) : "r"(right));
   return (char *)left;
}

int main(void) {
   char *block = hide(malloc(64)), *other = hide(malloc(64));
   uintptr_t mask = -(uintptr_t)opaque(16), inside = (uintptr_t)block + 3;
   /* A narrow number has no mark, so only `block`'s own can show that this lands in `other`. */
   int distance = (int)opaque((int)(other - block));
   and_in_order(inside, mask)[distance] = 1; /* BAD */
   and_in_order(mask, inside)[distance] = 1;
   keep(other);
   free(block);
   free(other);
}
