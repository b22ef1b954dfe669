// The scan starts where the waiting thread last noted its stack's top, which is out of use by now.
// expect: clean
// cflags: -pthread
// needs: scan-from-dead-local gcc O0
#include "test.h"

#include <pthread.h>

static uintptr_t top, bottom;

static NOINLINE void note_top(void) {
   char here = 0;
   top = (uintptr_t)hide(&here) & -sizeof(long);
}

static NOINLINE void work(void) {
   char room[4096];
   keep(room);
   note_top();
   keep(room);
}

static void *scan(void *unused) {
   for (const long *word = hide(top); (uintptr_t)word < bottom; word++)
      use(*word);
   return unused;
}

int main(void) {
   pthread_t collector = 0;
   bottom = (uintptr_t)&collector;
   work();
   REQUIRE(pthread_create(&collector, NULL, scan, NULL) == 0);
   REQUIRE(pthread_join(collector, NULL) == 0);
}
