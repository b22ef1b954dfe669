// A request in main does not make the allocator of all that main calls.
// expect: Invalid write of size 1
// says: 0 bytes after a block of size 16 alloc'd
#include "arena.h"

static NOINLINE char *new_name(Arena *arena) { return take(arena, 16); }

static NOINLINE void terminate(char *name) { name[opaque(16)] = 0; /* BAD */ }

int main(void) {
   Arena arena;
   open_arena(&arena, map_arena(), 0);
   char *name = new_name(&arena);
   keep(new_name(&arena));
   terminate(name);
   VALGRIND_MEMPOOL_FREE(&arena, name);
}
