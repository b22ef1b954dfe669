// expect: Conditional jump or move depends on uninitialised value(s)
// says: local variable "late" of size 8 in one_round
// errors: 1
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

static NOINLINE void one_round(long round) {
   long late;
   long *place = same(&late);
   if (round != LAST)
      *place = round;
   /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.UndefReturn) */
   if (get(place) == -1) /* BAD */
      keep(place);
}

int main(void) {
   for (long round = 0; round < ROUNDS; round++)
      one_round(round);
}
