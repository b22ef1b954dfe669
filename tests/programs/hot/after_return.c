// expect: Invalid read of size 8
// says: local variable "local" of size 8 in dangling
// errors: 1
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

static NOINLINE long *dangling(long value) {
   long local = value;
   return same(&local);
}

static NOINLINE void read_late(const long *gone, long round) {
   if (round == LAST)
      use(get(gone)); /* BAD */
}

static NOINLINE void one_round(long round) {
   read_late(dangling(round), round);
   use(round);
}

int main(void) {
   for (long round = 0; round < ROUNDS; round++)
      one_round(round);
}
