// expect: Illegal memory pool address
// says: (?s)Illegal memory pool.*Illegal memory pool.*Illegal memory pool.*Invalid free
// says: Unaddressable byte\(s\) found during client check request
// errors: 8
// levels: O0
#include "arena.h"

int main(void) {
   Arena arena;
   char *base = map_arena();
   VALGRIND_MEMPOOL_ALLOC(&arena, base, 8); /* BAD */
   open_arena(&arena, base, 0);
   VALGRIND_CREATE_MEMPOOL(&arena, 0, 0);
   VALGRIND_CREATE_MEMPOOL_EXT(base, 0, 0, VALGRIND_MEMPOOL_AUTO_FREE);
   char *chunk = take(&arena, 16);
   VALGRIND_MEMPOOL_FREE(&arena, chunk + 1);
   VALGRIND_MEMPOOL_FREE(base, chunk);
   VALGRIND_FREELIKE_BLOCK(chunk, 0);
   VALGRIND_RESIZEINPLACE_BLOCK(chunk, 16, 0, 0);
   memset(chunk, 1, 16);
   REQUIRE(VALGRIND_CHECK_MEM_IS_DEFINED(chunk, 20) == (uintptr_t)chunk + 16);

   /* Nonsense that Memcheck has no report for. */
   VALGRIND_MEMPOOL_ALLOC(&arena, 0, -1);
   VALGRIND_MEMPOOL_ALLOC(&arena, -8, 100);
   VALGRIND_MEMPOOL_ALLOC(&arena, chunk + 8, 0);
   VALGRIND_MEMPOOL_ALLOC(&arena, chunk + 8, 16);
   VALGRIND_MEMPOOL_ALLOC(&arena, chunk + 8, 16);
   VALGRIND_MEMPOOL_FREE(&arena, chunk + 8);
   VALGRIND_MEMPOOL_FREE(&arena, chunk + 8);
   VALGRIND_MALLOCLIKE_BLOCK(hide(malloc(8)), -1, -1, 0);
   VALGRIND_MAKE_MEM_NOACCESS(-4096, 8192);
   VALGRIND_MAKE_MEM_DEFINED(0, -1);
   use(VALGRIND_CREATE_BLOCK(base, 1, 1));
   REQUIRE(VALGRIND_GET_VBITS(base, 8, 1) == 3);
   VALGRIND_MEMPOOL_TRIM(&arena, -1, -1);
   VALGRIND_DESTROY_MEMPOOL(&arena);
   return 0;
}
