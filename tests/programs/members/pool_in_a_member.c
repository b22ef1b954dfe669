// expect: Invalid write of size 1
// says: 0 bytes after a block of size 16 alloc'd
// errors: 1
// levels: O0
// flags: --sub-objects=yes
#include "../pools/arena.h"

int main(void) {
   struct {
      Arena arena;
      char memory[ARENA_SIZE];
      int last;
   } local;
   open_arena(&local.arena, local.memory, 16);
   char *chunk = take(&local.arena, 16);
   chunk[opaque(16)] = 1; /* BAD */
   give_back(&local.arena, chunk);
}
