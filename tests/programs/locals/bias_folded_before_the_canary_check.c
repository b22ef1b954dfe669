// In the block that checks the canary, Clang makes `high[index - 4]` into `low[index]`.
// expect: clean
// levels: O0
// cflags: -fstack-protector-strong
#include "test.h"

int main(void) {
   long high[4] = {0}, low[4] = {0};
   keep(low);
   size_t index = opaque(5);
   high[index - 4] = 1;
   keep(high);
}
