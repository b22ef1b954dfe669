// What each request leaves addressable.
// expect: clean
#include "arena.h"

static NOINLINE int is_open(const char *byte) {
   char bits = 0;
   return VALGRIND_GET_VBITS(byte, &bits, 1) == 1;
}

static void trim_change_and_move(void) {
   Arena arena;
   open_arena(&arena, malloc(ARENA_SIZE), 0);
   char *base = arena.base;
   for (int count = 0; count < 3; count++)
      keep(take(&arena, 16));
   VALGRIND_MEMPOOL_TRIM(&arena, base + 20, 100);
   REQUIRE(!is_open(base) && !is_open(base + 19) && is_open(base + 20) && is_open(base + 47));

   VALGRIND_MEMPOOL_CHANGE(&arena, base + 32, base + 200, 8);
   VALGRIND_MAKE_MEM_UNDEFINED(base + 200, 8);
   VALGRIND_MOVE_MEMPOOL(&arena, base);
   REQUIRE(VALGRIND_MEMPOOL_EXISTS(base) && !VALGRIND_MEMPOOL_EXISTS(&arena));
   VALGRIND_MEMPOOL_FREE(base, base + 200);
   REQUIRE(!is_open(base + 200) && is_open(base + 32));
   VALGRIND_DESTROY_MEMPOOL(base);
   REQUIRE(!is_open(base + 20) && !VALGRIND_MEMPOOL_EXISTS(base));
}

static void resize(void) {
   char *chunk = (char *)map_arena() + 64;
   VALGRIND_MALLOCLIKE_BLOCK(chunk, 32, 8, 0);
   REQUIRE(is_open(chunk - 9) && !is_open(chunk - 8) && !is_open(chunk + 39) &&
           is_open(chunk + 40));
   VALGRIND_RESIZEINPLACE_BLOCK(chunk, 32, 50, 8);
   REQUIRE(is_open(chunk + 49) && !is_open(chunk + 50) && is_open(chunk + 58));
   VALGRIND_RESIZEINPLACE_BLOCK(chunk, 50, 10, 8);
   REQUIRE(is_open(chunk + 9) && !is_open(chunk + 10) && !is_open(chunk + 49));
   REQUIRE(VALGRIND_CHECK_MEM_IS_ADDRESSABLE(chunk, 10) == 0);
   VALGRIND_FREELIKE_BLOCK(chunk, 8);
   VALGRIND_MAKE_MEM_DEFINED_IF_ADDRESSABLE(chunk, 10);
   REQUIRE(!is_open(chunk));

   char *block = malloc(100);
   VALGRIND_RESIZEINPLACE_BLOCK(block, 100, 60, 0);
   REQUIRE(is_open(block + 59) && !is_open(block + 60));
   free(block);
}

int main(void) {
   if (RUNNING_ON_VALGRIND) {
      trim_change_and_move();
      resize();
   }
   return 0;
}
