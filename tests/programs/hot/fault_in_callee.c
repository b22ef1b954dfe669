// expect: Invalid read of size 8
// says: get .*\n.* outer .*\n.* main
// status: 139
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

static NOINLINE long outer(const long *from) { return 1 + get(from); /* BAD */ }

int main(void) {
   /* With no mark, that address passes its check and then faults. */
   static long word;
   const long *places[2] = {&word, (long *)opaque(1L << 40)};
   for (long round = 0; round < ROUNDS; round++)
      use(outer(places[round == LAST]));
}
