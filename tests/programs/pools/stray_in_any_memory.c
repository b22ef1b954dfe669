// expect: Invalid write of size 1
// says: is 4 bytes after a block of size 16 alloc'd
// says: It lands 4 bytes inside another block of size 24 alloc'd
// errors: 4
#include "arena.h"

static NOINLINE void stray(void *memory) {
   Arena arena;
   open_arena(&arena, memory, 0);
   char *name = take(&arena, 16);
   keep(take(&arena, 24));
   name[opaque(15)] = 0;
   name[opaque(20)] = 0; /* BAD */
   keep(name);
   VALGRIND_DESTROY_MEMPOOL(&arena);
}

int main(void) {
   static char global[ARENA_SIZE];
   char local[ARENA_SIZE];
   stray(hide(malloc(ARENA_SIZE)));
   stray(global);
   stray(local);
   stray(map_arena());
   return 0;
}
