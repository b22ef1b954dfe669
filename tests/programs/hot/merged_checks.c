// expect: Invalid read of size 8
// says: 0 bytes after a block of size 16
// errors: 1
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

static NOINLINE long sum_of_three(const volatile long *words) {
   long sum = words[0];
   sum += words[2]; /* BAD */
   return sum + words[1];
}

int main(void) {
   long *blocks[2] = {calloc(3, sizeof(long)), calloc(2, sizeof(long))};
   for (long round = 0; round < ROUNDS; round++)
      use(sum_of_three(blocks[round == LAST]));
   free(blocks[0]);
   free(blocks[1]);
}
