// First fit with splitting, coalescing and realloc in place. Most of the work is in functions that
// make no request, and the pointers that they keep come from the program's.
// expect: clean
#include "test.h"

#include <valgrind/memcheck.h>

typedef struct {
   size_t size;
   int is_free;
} Tag;

enum { HEAP_SIZE = 1 << 15, SLOTS = 24 };
static Tag *first, *rover;

static NOINLINE Tag *after(Tag *tag) { return (Tag *)((char *)(tag + 1) + tag->size); }

static NOINLINE void absorb_next(Tag *tag) {
   for (Tag *next = after(tag); next->is_free; next = after(tag))
      tag->size += sizeof *next + next->size;
   rover = tag;
}

static NOINLINE void split(Tag *tag, size_t size) {
   if (tag->size < size + 2 * sizeof *tag)
      return;
   Tag *rest = (Tag *)((char *)(tag + 1) + size);
   VALGRIND_MAKE_MEM_UNDEFINED(rest, sizeof *rest);
   *rest = (Tag){tag->size - size - sizeof *tag, 1};
   tag->size = size;
}

static NOINLINE void announce(void *chunk, size_t size) {
   VALGRIND_MALLOCLIKE_BLOCK(chunk, size, 0, 0);
}

static NOINLINE void retract(void *chunk) { VALGRIND_FREELIKE_BLOCK(chunk, 0); }

static NOINLINE char *get(size_t size) {
   Tag *tag = rover;
   while (!tag->is_free || tag->size < size)
      tag = tag->size ? after(tag) : first;
   split(tag, size);
   tag->is_free = 0;
   announce(tag + 1, size);
   return memset(tag + 1, 0, size);
}

static NOINLINE void put(char *chunk) {
   Tag *tag = (Tag *)chunk - 1;
   tag->is_free = 1;
   absorb_next(tag);
   retract(chunk);
}

static NOINLINE int grow(char *chunk, size_t old_size, size_t size) {
   Tag *tag = (Tag *)chunk - 1;
   absorb_next(tag);
   if (tag->size < size)
      return 0;
   split(tag, size);
   if (size % 16) {
      VALGRIND_RESIZEINPLACE_BLOCK(chunk, old_size, size, 0);
   } else {
      VALGRIND_FREELIKE_BLOCK(chunk, 0);
      VALGRIND_MALLOCLIKE_BLOCK(chunk, size, 0, 1);
   }
   return 1;
}

int main(void) {
   rover = first = calloc(1, HEAP_SIZE);
   *first = (Tag){HEAP_SIZE - 2 * sizeof *first, 1};
   char *chunks[SLOTS] = {0};
   size_t sizes[SLOTS] = {0};
   long grown = 0;
   for (int step = 0; step < 3000; step++) {
      long slot = random() % SLOTS;
      if (!chunks[slot]) {
         sizes[slot] = 8 + 8 * (random() % 12);
         chunks[slot] = get(sizes[slot]);
      } else if (random() % 2 && grow(chunks[slot], sizes[slot], sizes[slot] + 24)) {
         sizes[slot] += 24;
         grown++;
      } else {
         put(chunks[slot]);
         chunks[slot] = NULL;
      }
      for (size_t index = 0; chunks[slot] && index < sizes[slot]; index++)
         chunks[slot][index] = 1;
   }
   REQUIRE(grown > 100);
   return 0;
}
