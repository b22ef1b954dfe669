// expect: 24 bytes in 1 blocks are definitely lost
// flags: --leak-check=full
// errors: 1
#include "arena.h"

static Arena arena;
static char *volatile kept;

int main(void) {
   open_arena(&arena, malloc(ARENA_SIZE), 8);
   kept = take(&arena, 16);
   keep(take(&arena, 24)); /* BAD */
   give_back(&arena, take(&arena, 40));
   return 0;
}
