// expect: clean
// says: [1-9][\d,]* traces made
// says: \s[1-9][\d,]{2,4} times that a trace was left
// flags: --stats=yes
#include "hot.h"

int main(void) {
   long *block = calloc(1, sizeof(long)), *plain = (long *)unmarked((uintptr_t)block);
   long *places[2] = {block, plain};
   for (long round = 0; round < 2L * ROUNDS; round++)
      *places[round > ROUNDS] += get(block) % 3 + 1;
   printf("%ld\n", *block);
   free(block);
}
