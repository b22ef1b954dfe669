// expect: clean
#include "arena.h"

static Arena arena;

static NOINLINE char *announce(size_t offset, size_t size, int is_zeroed) {
   char *chunk = arena.base + offset;
   VALGRIND_MALLOCLIKE_BLOCK(chunk, size, 0, is_zeroed);
   return chunk;
}

static NOINLINE void retract(char *chunk) { VALGRIND_FREELIKE_BLOCK(chunk, 0); }

/* The requests are in different functions, and the program keeps its old pointer. */
static NOINLINE void grow_in_place(int is_zeroed) {
   arena.base = map_arena();
   char *chunk = memset(announce(0, 32, 0), 1, opaque(32));
   retract(chunk);
   keep(announce(0, 48, is_zeroed));
   if (!is_zeroed)
      VALGRIND_MAKE_MEM_DEFINED(arena.base, 32);
   use(chunk[31]);
   retract(chunk);
}

static NOINLINE void free_after_unmapping(void) {
   arena.base = map_arena();
   char *chunk = announce(0, 32, 0);
   munmap(arena.base, ARENA_SIZE);
   retract(chunk);
}

static NOINLINE int take_into(char **chunk) {
   *chunk = arena.base;
   VALGRIND_MALLOCLIKE_BLOCK(*chunk, 32, 0, 0);
   return (int)opaque(0);
}

static NOINLINE char *start_of_arena(void) { return arena.base; }

/* It returns the new chunk's address, but as the whole arena's. */
static NOINLINE void unrelated_return(void) {
   char *first = NULL;
   arena.base = map_arena();
   keep(memset(announce(32, 32, 0), 1, opaque(32)));
   use(take_into(&first));
   use(start_of_arena()[40]);
}

int main(void) {
   grow_in_place(0);
   grow_in_place(1);
   free_after_unmapping();
   unrelated_return();
   return 0;
}
