// expect: Invalid read of size 8
// says: 0 bytes inside a block of size 8 free.d
// errors: 1
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

int main(void) {
   long *lasting = calloc(1, sizeof(long));
   for (long round = 0; round < ROUNDS; round++) {
      long *blocks[2] = {hide(malloc(sizeof(long))), lasting};
      use(get(lasting));
      free(hide(blocks[round == LAST]));
      use(get(lasting)); /* BAD */
   }
}
