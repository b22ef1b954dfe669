/* A pool allocator with Valgrind's annotations, under a queue of records. */
#include "kernel.h"

#include <valgrind/memcheck.h>

enum { RECORDS = 4096, WORDS = 12, STEPS = 600000 };

typedef struct {
   unsigned long words[WORDS];
} Record;

static Record *spare[RECORDS], *queue[RECORDS / 2];

int main(void) {
   Record *pool = allocate(RECORDS * sizeof *pool);
   unsigned long digest = 0;
   int spare_count = 0;
   VALGRIND_CREATE_MEMPOOL(pool, 0, 0);
   VALGRIND_MAKE_MEM_NOACCESS(pool, RECORDS * sizeof *pool);
   for (; spare_count < RECORDS; spare_count++)
      spare[spare_count] = &pool[spare_count];
   for (int step = 0; step < STEPS; step++) {
      Record **place = &queue[random_below(RECORDS / 2)];
      if (*place) {
         for (int word = 0; word < WORDS; word++)
            digest += (*place)->words[word];
         VALGRIND_MEMPOOL_FREE(pool, *place);
         spare[spare_count++] = *place;
      }
      Record *record = spare[--spare_count];
      VALGRIND_MEMPOOL_ALLOC(pool, record, sizeof *record);
      for (int word = 0; word < WORDS; word++)
         record->words[word] = digest ^ (step + word);
      *place = record;
   }
   VALGRIND_DESTROY_MEMPOOL(pool);
   free(pool);
   printf("%lu\n", digest);
}
