// Each way in which a header gets into a chunk, and then a walk from the first chunk's pointer.
// expect: clean
#include "arena.h"

enum { COUNT = 4, SIZE = 48, WORDS = SIZE / sizeof(long), KIND = 1000 };
static Arena arena;

static NOINLINE long *next_place(void) {
   arena.used += SIZE;
   return (long *)(arena.base + arena.used - SIZE);
}

static NOINLINE long *after_the_request(void) {
   long *chunk = next_place();
   VALGRIND_MEMPOOL_ALLOC(&arena, chunk, SIZE);
   VALGRIND_MAKE_MEM_UNDEFINED(chunk, SIZE);
   *chunk = 0;
   return chunk;
}

static NOINLINE long *before_the_request(void) {
   long *chunk = next_place();
   VALGRIND_MAKE_MEM_UNDEFINED(chunk, SIZE);
   *chunk = KIND;
   VALGRIND_MEMPOOL_ALLOC(&arena, chunk, SIZE);
   VALGRIND_MAKE_MEM_DEFINED(chunk, sizeof *chunk);
   return chunk;
}

static NOINLINE long *said_to_be_zeroed(void) {
   long *chunk = next_place();
   VALGRIND_MAKE_MEM_UNDEFINED(chunk, SIZE);
   *chunk = KIND;
   VALGRIND_MALLOCLIKE_BLOCK(chunk, SIZE, 0, 1);
   return chunk;
}

static NOINLINE long *by_a_wrapper(void) {
   long *chunk = (long *)take(&arena, SIZE);
   *chunk = KIND;
   return chunk;
}

static NOINLINE long *past_the_header(void) {
   char *chunk = take(&arena, SIZE);
   memset(chunk, 1, opaque(sizeof(long)));
   return (long *)chunk + 1;
}

static NOINLINE long *left_to_the_caller(void) { return (long *)take(&arena, SIZE); }

static NOINLINE void walk(const volatile long *header) {
   for (int index = 0; index < COUNT; index++, header += WORDS)
      use(*header);
}

static NOINLINE void fill_and_walk(long *(*make)(void), int header_words) {
   long *chunks[COUNT];
   open_arena(&arena, map_arena(), 0);
   for (int index = 0; index < COUNT; index++) {
      chunks[index] = make() - header_words;
      if (make == left_to_the_caller)
         *chunks[index] = SIZE | 1;
   }
   walk(chunks[0]);
   VALGRIND_DESTROY_MEMPOOL(&arena);
}

int main(void) {
   fill_and_walk(after_the_request, 0);
   fill_and_walk(before_the_request, 0);
   fill_and_walk(said_to_be_zeroed, 0);
   fill_and_walk(by_a_wrapper, 0);
   fill_and_walk(past_the_header, 1);
   fill_and_walk(left_to_the_caller, 0);
   return 0;
}
