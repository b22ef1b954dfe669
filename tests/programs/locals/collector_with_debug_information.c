// The scan starts from a local of a function that has returned.
// expect: clean
// needs: scan-from-scalar gcc O0
// needs: scan-from-dead-local gcc O0
#include "test.h"

static void **bottom;

static NOINLINE void **find_top(void) {
   _Alignas(8) char marker = 0;
   return hide(&marker);
}

static NOINLINE int count_roots(const void *object) {
   void *here = NULL;
   int found = 0;
   for (void *volatile *word = find_top(); word < bottom; word++)
      found += *word == object;
   for (void *volatile *word = hide(&here); word < bottom; word++)
      found += *word == object;
   return found;
}

static NOINLINE void work(void) {
   void *volatile object = malloc(8);
   REQUIRE(count_roots(object) > 0);
   free(object);
}

int main(void) {
   void *anchor = NULL;
   bottom = hide(&anchor);
   work();
   bottom = NULL;
}
