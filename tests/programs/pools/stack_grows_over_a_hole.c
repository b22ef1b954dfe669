// expect: clean
// needs: stack-over-hole gcc O0
// levels: O0
// A library of fibers closes a stack that is not in use, and leaves it to Memcheck to open it
// again.
#include "test.h"

#include <ucontext.h>
#include <valgrind/memcheck.h>

enum { SIZE = 1 << 16, TOP = 1024 };

static void work(void) {
   char room[4 * TOP];
   keep(memset(room, 1, sizeof room));
}

int main(void) {
   ucontext_t fiber, caller;
   char *stack = malloc(SIZE);
   VALGRIND_MAKE_MEM_NOACCESS(stack, SIZE - TOP);
   getcontext(&fiber);
   fiber.uc_stack = (stack_t){.ss_sp = stack, .ss_size = SIZE};
   fiber.uc_link = &caller;
   makecontext(&fiber, work, 0);
   swapcontext(&caller, &fiber);
   free(stack);
}
