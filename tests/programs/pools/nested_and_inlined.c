// expect: clean
#include "arena.h"

/* A pool that lives in a chunk of another, and keeps a header before each chunk of its own. */
typedef struct {
   char *next;
} Inner;

static NOINLINE char *carve(Inner *inner, size_t size) {
   char *chunk = inner->next + sizeof(size_t);
   ((size_t *)chunk)[-1] = size;
   VALGRIND_MALLOCLIKE_BLOCK(chunk, size, 0, 0);
   return chunk;
}

static NOINLINE char *carve_and_bump(Inner *inner, size_t size) {
   char *chunk = carve(inner, size);
   inner->next = chunk + size;
   return chunk;
}

static NOINLINE void carve_into(Inner *inner, char **chunk) {
   *chunk = inner->next;
   inner->next += 16;
   VALGRIND_MALLOCLIKE_BLOCK(*chunk, 16, 0, 0);
}

static NOINLINE size_t size_of(const char *chunk) { return ((const size_t *)chunk)[-1]; }

static NOINLINE void nest(Arena *arena) {
   Inner *inner = (Inner *)take(arena, 1024);
   inner->next = (char *)(inner + 1);
   for (int round = 0; round < 10; round++) {
      char *chunk = carve_and_bump(inner, 24);
      memset(chunk, 1, size_of(chunk));
      carve_into(inner, &chunk);
      memset(chunk, 1, opaque(16));
   }
   VALGRIND_MEMPOOL_FREE(arena, inner);
}

static NOINLINE char *wrap_malloc(size_t size) {
   char *chunk = malloc(size);
   VALGRIND_MALLOCLIKE_BLOCK(chunk, size, 0, 0);
   return chunk;
}

int main(void) {
   Arena arena = {.base = map_arena()};
   VALGRIND_CREATE_MEMPOOL_EXT(&arena, 0, 0,
                               VALGRIND_MEMPOOL_METAPOOL | VALGRIND_MEMPOOL_AUTO_FREE);
   nest(&arena);
   arena.used = 0;
   nest(&arena);

   char *chunk = take(&arena, 16);
   for (int round = 0; round < 10; round++) {
      VALGRIND_MEMPOOL_FREE(&arena, chunk);
      chunk += round % 2 ? 16 : 0;
      VALGRIND_MEMPOOL_ALLOC(&arena, chunk, 16);
      memset(chunk, 0, opaque(16));
   }

   chunk = wrap_malloc(40);
   VALGRIND_FREELIKE_BLOCK(chunk, 0);
   free(chunk);
   return 0;
}
