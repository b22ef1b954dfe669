// expect: Invalid read of size 1
// says: is 0 bytes inside a block of size 16 free'd
// errors: 1
#include "arena.h"

int main(void) {
   Arena arena;
   open_arena(&arena, hide(malloc(ARENA_SIZE)), 0);
   char *chunk = take(&arena, 16);
   free(hide(arena.base));
   keep(hide(calloc(1, ARENA_SIZE)));
   return use(*chunk); /* BAD */
}
