// expect: clean
#include "test.h"

#include <pthread.h>

enum { THREADS = 8, SLOTS = 16, ROUNDS = 5000 };
static long *slots[SLOTS];

/* A block's first word is the index of its last. */
static void *work(void *seed) {
   for (long i = 0; i < ROUNDS; i++) {
      long last = 1 + (i + (long)seed) % 50;
      long *block = malloc((last + 1) * sizeof *block);
      block[0] = block[last] = last;
      block = __atomic_exchange_n(&slots[i % SLOTS], block, __ATOMIC_ACQ_REL);
      REQUIRE(!block || block[block[0]] == block[0]);
      free(block);
      if (i % 500 == 0)
         sched_yield();
   }
   return NULL;
}

int main(void) {
   /* The second generation gets the stacks of the first. */
   for (int generation = 0; generation < 2; generation++) {
      pthread_t threads[THREADS];
      for (long i = 0; i < THREADS; i++)
         REQUIRE(pthread_create(&threads[i], NULL, work, (void *)i) == 0);
      for (int i = 0; i < THREADS; i++)
         REQUIRE(pthread_join(threads[i], NULL) == 0);
   }
}
