// expect: Use of uninitialised value of size 8
// levels: O0
#include "test.h"

static NOINLINE void act(void) { use(0); }

static NOINLINE void run(int is_set) {
   void (*action[1])(void);
   keep(action);
   if (is_set)
      action[0] = act;
   action[0](); /* BAD */ // NOLINT(clang-analyzer-core.CallAndMessage)
}

int main(void) {
   run(1);
   run(0);
}
