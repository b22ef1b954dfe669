// Memcheck prints the same figures.
// expect: 40 bytes in 1 blocks are still reachable
// flags: -v --leak-check=full --show-leak-kinds=all --errors-for-leak-kinds=all
// says: in use at exit: 40 bytes in 1 blocks
// says: total heap usage: 3 allocs, 1 frees, 80 bytes allocated
#include "arena.h"

static char *kept;

int main(void) {
   Arena arena;
   open_arena(&arena, map_arena(), 0);
   give_back(&arena, take(&arena, 16));

   char *freed = map_arena();
   VALGRIND_MALLOCLIKE_BLOCK(freed, 24, 0, 0);
   VALGRIND_FREELIKE_BLOCK(freed, 0);
   kept = map_arena();
   VALGRIND_MALLOCLIKE_BLOCK(kept, 40, 0, 0); /* BAD */
   keep(&kept);
   return 0;
}
