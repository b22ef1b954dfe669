// expect: Invalid write
// says: The stack has overflowed
// flags: --main-stacksize=1048576
// levels: O0
// status: 139
#include "test.h"

static long descend(long depth) {
   return depth < 0 ? 0 : descend(depth + 1) + 1;
} // NOLINT(misc-no-recursion)

int main(void) { return use(descend(opaque(0))); }
