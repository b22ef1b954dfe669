// expect: Invalid write of size 1
// says: It lands \d+ bytes inside another block
#include "test.h"

int main(void) {
   char *first = malloc(200), *second = malloc(200);
   uintptr_t aligned = ((uintptr_t)first + 63) & opaque(-64);
   volatile uintptr_t tagged = aligned | opaque(2);
   volatile char *bytes = (char *)(tagged & opaque(~2L));
   bytes[unmarked((uintptr_t)second) - unmarked(aligned)] = 1; /* BAD */
   free(first);
   free(second);
}
