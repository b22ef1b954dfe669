// In the block that checks the canary, Clang makes `high[index - 4]` into `low[index]`.
// expect: clean
// levels: O0
// cflags: -fstack-protector-strong
#include "test.h"

static NOINLINE void with_index_from_call(void) {
   long high[4] = {0}, low[4] = {0};
   keep(low);
   high[opaque(5) - 4] = 1;
   low[opaque(-1) + 4] = 1;
   keep(high);
}

int main(void) {
   long high[4] = {0}, low[4] = {0};
   keep(low);
   size_t index = opaque(5);
   high[index - 4] = 1;
   keep(high);
   with_index_from_call();
}
