// expect: Invalid write of size
// says: descend .*\n.* descend
// says: The stack has overflowed
// never: \?\?\?
// status: 139
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

static NOINLINE long wide_leaf(long value) {
   volatile long row[64];
   row[0] = row[63] = value;
   return get((const long *)row);
}

static NOINLINE long descend(long depth) { /* NOLINT(misc-no-recursion) */
   long below = wide_leaf(depth) ? descend(depth - 1) : 0;
   return opaque(below) + 1;
}

int main(void) {
   for (long round = 0; round < ROUNDS / 100; round++)
      descend(100);
   descend(-1);
}
