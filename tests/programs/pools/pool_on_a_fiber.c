// The end of a pool in a local must not end the chunk that the whole stack lies in.
// expect: 65,536 bytes in 1 blocks are still reachable
// flags: --leak-check=full --show-leak-kinds=all --errors-for-leak-kinds=all
// errors: 1
#include "arena.h"

#include <ucontext.h>

enum { STACK_SIZE = 1 << 16 };
static ucontext_t outside, inside;

static NOINLINE void *new_stack(void) {
   void *stack = mmap(NULL, STACK_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   VALGRIND_MALLOCLIKE_BLOCK(stack, STACK_SIZE, 0, 0); /* BAD */
   return stack;
}

static NOINLINE void use_local_pool(void) {
   char memory[ARENA_SIZE];
   Arena arena;
   open_arena(&arena, memory, 0);
   keep(take(&arena, 16));
   VALGRIND_DESTROY_MEMPOOL(&arena);
}

int main(void) {
   getcontext(&inside);
   inside.uc_stack = (stack_t){.ss_sp = new_stack(), .ss_size = STACK_SIZE};
   inside.uc_link = &outside;
   makecontext(&inside, use_local_pool, 0);
   swapcontext(&outside, &inside);
   return 0;
}
