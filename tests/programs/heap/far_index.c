// expect: Invalid write of size 4
// errors: 1
// says: bytes (after|before) a block of size 200 alloc'd
// says: 12 bytes inside .*block of size 208 alloc'd
// says: pointer has mark [\d.]+, the memory has mark [\d.]+
#include "test.h"

int main(void) {
   int *ours = malloc(200);
   int *theirs = malloc(208);
   long distance = unmarked((uintptr_t)theirs) - unmarked((uintptr_t)ours);
   ours[distance / 4 + 3] = 1; /* BAD */
   keep(ours);
   free(ours);
   free(theirs);
}
