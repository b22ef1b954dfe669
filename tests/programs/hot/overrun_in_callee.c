// expect: Invalid read of size 8
// says: get .*\n.* middle .*\n.* outer .*\n.* main
// says: 0 bytes after local variable "row" of size 32 in outer
// errors: 1
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

static NOINLINE long middle(const long *row, long round) {
   return 1 + get(round == LAST ? row + 4 : row + 3); /* BAD */
}

static NOINLINE long outer(long round) {
   long row[4] = {round, 1, 2, 3};
   return 1 + middle(same(row), round);
}

int main(void) {
   for (long round = 0; round < ROUNDS; round++)
      use(outer(round));
}
