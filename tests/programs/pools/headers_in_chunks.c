// Boundary tags that are part of the chunks. Coalescing, the links between neighbours and a heap
// walk all start from the program's pointers, in functions that make no request.
// expect: clean
// needs: next-header gcc O0
#include "test.h"

#include <valgrind/memcheck.h>

typedef struct Tag {
   struct Tag *previous;
   unsigned words;
   char is_free;
} Tag;

enum { HEAP_SIZE = 1 << 14, SLOTS = 24 };
static Tag *first;

static NOINLINE Tag *after(Tag *tag) { return (Tag *)((long *)tag + tag->words); }

static NOINLINE Tag *claim(unsigned words) {
   Tag *tag = first;
   while (!tag->is_free || tag->words < words + 2)
      tag = after(tag);
   Tag *rest = (Tag *)((long *)tag + words);
   Tag *previous = tag->previous;
   VALGRIND_MAKE_MEM_UNDEFINED(rest, sizeof *rest);
   *rest = (Tag){tag, tag->words - words, 1};
   after(rest)->previous = rest;
   VALGRIND_MALLOCLIKE_BLOCK(tag, words * sizeof(long), 0, 0);
   *tag = (Tag){previous, words, 0};
   return tag;
}

static NOINLINE void retract(Tag *tag) {
   VALGRIND_FREELIKE_BLOCK(tag, 0);
   VALGRIND_MAKE_MEM_DEFINED(tag, sizeof *tag);
}

static NOINLINE void merge_with_next(Tag *tag) {
   if (tag->is_free && after(tag)->is_free)
      tag->words += after(tag)->words;
   after(tag)->previous = tag;
}

static NOINLINE char *get(unsigned words) { return (char *)(claim(words + 2) + 1); }

static NOINLINE void put(char *payload) {
   Tag *tag = (Tag *)payload - 1;
   after(tag)->previous = tag;
   retract(tag);
   tag->is_free = 1;
   merge_with_next(tag);
   if (tag->previous)
      merge_with_next(tag->previous);
}

static NOINLINE long sum_from(char *payload) {
   long sum = 0;
   for (Tag *tag = (Tag *)payload - 1; tag->words; tag = after(tag))
      sum += tag->is_free ? 0 : ((long *)after(tag))[-1];
   return sum;
}

int main(void) {
   first = calloc(1, HEAP_SIZE);
   *first = (Tag){NULL, (HEAP_SIZE - sizeof *first) / sizeof(long), 1};
   char *payloads[SLOTS] = {0};
   long sum = 0;
   for (int step = 0; step < 2000; step++) {
      char **slot = &payloads[random() % SLOTS];
      unsigned words = 1 + random() % 20;
      if (*slot) {
         sum += step % 4 ? 0 : sum_from(*slot) % 100;
         put(*slot);
         *slot = NULL;
      } else {
         *slot = memset(get(words), 1, words * sizeof(long));
      }
   }
   printf("%ld\n", sum);
   return 0;
}
