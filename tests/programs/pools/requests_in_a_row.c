// What is remembered from one request must not outlast its pool, or let a chunk leave its block.
// expect: Illegal memory pool address
// says: (?s)Illegal memory pool.*Illegal memory pool.*write of size 1.*write of size 8
// errors: 4
// levels: O0
#include "arena.h"

int main(void) {
   int name, other_name;
   char *block = malloc(100);
   VALGRIND_CREATE_MEMPOOL(&name, 0, 0);
   VALGRIND_MEMPOOL_ALLOC(&name, block, 8);
   VALGRIND_MOVE_MEMPOOL(&name, &other_name);
   VALGRIND_MEMPOOL_FREE(&name, block); /* BAD */
   VALGRIND_MEMPOOL_FREE(&other_name, block);
   VALGRIND_DESTROY_MEMPOOL(&other_name);
   VALGRIND_MEMPOOL_ALLOC(&other_name, block, 8);

   Arena arena = {.base = block};
   VALGRIND_CREATE_MEMPOOL(&arena, 0, 0);
   take(&arena, 40);
   take(&arena, 40);
   char *last = take(&arena, 21);
   last[19] = 1;
   last[20] = 1;

   /* The start of a new chunk is watched for a header. A hole among those bytes is still one. */
   VALGRIND_MEMPOOL_FREE(&arena, block);
   VALGRIND_MEMPOOL_ALLOC(&arena, block, 40);
   VALGRIND_MAKE_MEM_NOACCESS(block + 15, 1);
   *(long *)block = 1;
   *(long *)(block + 8) = 1;
   VALGRIND_DESTROY_MEMPOOL(&arena);
   free(block);
   return 0;
}
