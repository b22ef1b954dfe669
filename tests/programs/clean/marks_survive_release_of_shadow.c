// expect: Invalid write of size 1
// compilers: gcc
// levels: O2
// linkings: none
// A block of numbers is large enough for its shadow to be given back, but for the page with a
// pointer.
#include "test.h"

enum { WORDS = 20 << 20 };

int main(void) {
   volatile long *numbers = hide(malloc(WORDS * sizeof *numbers));
   char *neighbours[] = {hide(malloc(16)), hide(malloc(16))};
   for (long index = 0; index < WORDS; index++)
      numbers[index] = index == 1000 ? (long)neighbours[0] : index;
   ((char *)numbers[1000])[unmarked(neighbours[1] - neighbours[0])] = 1; /* BAD */
}
