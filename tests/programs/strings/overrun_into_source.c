// expect: Invalid write of size 1
// cflags: -fno-builtin
// never: overlap
// errors: 1
#include "test.h"

int main(void) {
   char *one = calloc(opaque(100), 1), *other = calloc(opaque(100), 1);
   char *low = one < other ? one : other, *high = one < other ? other : one;
   memset(high, 'x', 99);
   high[99] = 0;
   strcpy(low + 90, high); /* BAD */
   free(one);
   free(other);
}
