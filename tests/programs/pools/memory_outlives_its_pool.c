// Holes and chunks must not haunt the next user of their memory.
// expect: clean
#include "arena.h"

static Arena arena;

static NOINLINE void fill(char *memory) {
   for (long index = 0; index < opaque(ARENA_SIZE); index++)
      memory[index] = 1;
   memset(memory, 0, opaque(ARENA_SIZE));
}

static NOINLINE void use_arena(void *memory) {
   open_arena(&arena, memory, 8);
   give_back(&arena, take(&arena, 32));
   keep(take(&arena, 32));
}

static NOINLINE void on_stack(int is_arena) {
   char memory[ARENA_SIZE];
   is_arena ? use_arena(memory) : fill(memory);
   keep(memory);
}

int main(void) {
   use_arena(malloc(ARENA_SIZE));
   free(arena.base);
   char *next = malloc(ARENA_SIZE);
   VALGRIND_DESTROY_MEMPOOL(&arena);
   fill(next);

   on_stack(1);
   on_stack(0);
   VALGRIND_DESTROY_MEMPOOL(&arena);
   on_stack(0);

   use_arena(map_arena());
   munmap(arena.base, ARENA_SIZE);
   next = map_arena();
   VALGRIND_DESTROY_MEMPOOL(&arena);
   fill(next);

   size_t huge = 16UL << 30;
   char *reserve = mmap(NULL, huge, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
   REQUIRE(reserve != MAP_FAILED);
   VALGRIND_MAKE_MEM_NOACCESS(reserve, huge);
   mprotect(reserve, ARENA_SIZE, PROT_READ | PROT_WRITE);
   fill(reserve);
   return 0;
}
