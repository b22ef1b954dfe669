// Frames that never end must not pile up, nor take live ones with them.
// linkings: static static-pie
// expect: Invalid read of size 4
// levels: O0
// errors: 1
// says: local variable "mine" of size 16 in main
#include "test.h"

#include <ucontext.h>

static ucontext_t home, fiber;

static void suspend(void) {
   int own[4] = {0};
   keep(own);
   swapcontext(&fiber, &home);
}

int main(void) {
   static char stack[16384];
   int mine[4] = {0};
   int *pointer = hide(mine);
   getcontext(&fiber);
   for (int round = 0; round < 20000; round++) {
      fiber.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
      makecontext(&fiber, suspend, 0);
      swapcontext(&home, &fiber);
   }
   use(pointer[3]);
   return use(pointer[4]); /* BAD */
}
