// expect: Invalid read of size 8
// says: local variable "inner" of size 8 in one_round
// says: Its scope ended
// errors: 1
// levels: O0
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

static NOINLINE void one_round(long round) {
   const long *kept = NULL;
   {
      long inner = round;
      kept = same(&inner);
      use(get(kept));
   }
   if (round == LAST)
      use(get(kept)); /* BAD */
}

int main(void) {
   for (long round = 0; round < ROUNDS; round++)
      one_round(round);
}
