// expect: clean
// flags: --unmarked-pointers=report
#include "test.h"

#include <sys/mman.h>
#include <ucontext.h>

static char global[8];

static void on_heap_stack(void) {
   char local[32];
   snprintf(local, sizeof local, "%ld", opaque(42));
   puts(local);
}

static void touch_without_mark(void *memory) { *(volatile char *)unmarked((uintptr_t)memory) = 1; }

int main(void) {
   char local[8];
   touch_without_mark(local);
   touch_without_mark(global);
   touch_without_mark(mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));

   char *block = hide(malloc(64));
   *(volatile char *)(opaque((long)block + 31) & -32L) = 1;
   free((void *)unmarked((uintptr_t)block));

   ucontext_t caller, coroutine;
   REQUIRE(getcontext(&coroutine) == 0);
   coroutine.uc_stack = (stack_t){.ss_sp = malloc(1 << 16), .ss_size = 1 << 16};
   coroutine.uc_link = &caller;
   makecontext(&coroutine, on_heap_stack, 0);
   REQUIRE(swapcontext(&caller, &coroutine) == 0);
   free(coroutine.uc_stack.ss_sp);
}
