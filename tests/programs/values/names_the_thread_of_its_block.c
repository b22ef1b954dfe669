// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// says: Block was alloc'd by thread 2\n
// says: created by a heap allocation
// says: Block was alloc'd by one of several threads\n
// says: created by a heap allocation
// says: Block was alloc'd by thread 1\n
// linkings: none
#include "test.h"

#include <pthread.h>

static void *allocate(void *unused) { return unused ? NULL : hide(malloc(4)); }

static int *from_thread(void) {
   pthread_t thread;
   void *block = NULL;
   pthread_create(&thread, NULL, allocate, NULL);
   pthread_join(thread, &block);
   return block;
}

static NOINLINE void decide_on(int *block) {
   if (*block) /* BAD */
      opaque(0);
   free(block);
}

int main(void) {
   int *early = hide(malloc(4));
   decide_on(from_thread());
   decide_on(from_thread());
   decide_on(early);
   return use(0);
}
