// expect: Invalid read of size 1
// says: is 9 bytes inside a block of size 32 free'd
// says: It lands 9 bytes inside another block of size 32 alloc'd
// says: Invalid free\(\)
// errors: 2
#include "arena.h"

int main(void) {
   Arena arena;
   open_arena(&arena, map_arena(), 0);
   char *old = take(&arena, 32);
   give_back(&arena, old);
   char *young = take(&arena, 32);
   memset(young, 1, opaque(32));
   use(old[9]); /* BAD */
   VALGRIND_MEMPOOL_FREE(&arena, old);
   return use(young[9]);
}
