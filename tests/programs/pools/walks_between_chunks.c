// The records lie outside the chunks, but the allocator goes on from them into live chunks.
// expect: clean
// needs: allocator-records gcc O0
// needs: inside-allocator gcc O0
#include "arena.h"

enum { COUNT = 4, SIZE = 32 };
static Arena arena;

static NOINLINE void start(char **chunks, size_t gap) {
   open_arena(&arena, map_arena(), 0);
   for (int index = 0; index < COUNT; index++) {
      size_t header = index ? gap : sizeof(long);
      VALGRIND_MAKE_MEM_DEFINED(arena.base + arena.used, header);
      arena.used += header;
      chunks[index] = memset(take(&arena, SIZE), 1, opaque(SIZE));
   }
   *(long *)arena.base = COUNT;
}

static NOINLINE void scan_page_of(char *chunk) {
   const long *page = (long *)(chunk - (uintptr_t)chunk % ARENA_SIZE);
   for (long word = 0; word < opaque(*page) * SIZE / 8; word++)
      use(page[1 + word]);
}

static NOINLINE void follow_link(const volatile long *header) {
   use(header[0]);
   use(header[1]);
}

/* A helper of a function that holds a request, given the pointer in no register. */
static NOINLINE void slide_down(char **chunks) { memmove(*chunks, *chunks + SIZE, opaque(SIZE)); }

static NOINLINE void compact(char **chunks) {
   slide_down(chunks);
   VALGRIND_MEMPOOL_FREE(&arena, chunks[1]);
}

static NOINLINE void peek_behind(char *chunk) {
   VALGRIND_MAKE_MEM_DEFINED(chunk + SIZE, 1);
   use(chunk[SIZE]);
}

int main(void) {
   char *chunks[COUNT];
   start(chunks, 0);
   scan_page_of(chunks[2]);
   compact(chunks);
   chunks[0] = take(&arena, SIZE);
   keep(take(&arena, SIZE));
   peek_behind(chunks[0]);
   VALGRIND_DESTROY_MEMPOOL(&arena);

   start(chunks, sizeof(long));
   const long *link = (long *)chunks[1] - 1;
   give_back(&arena, chunks[1]);
   memset(take(&arena, SIZE), 1, opaque(SIZE));
   follow_link(link);
   return 0;
}
