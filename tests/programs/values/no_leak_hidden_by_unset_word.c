// expect: 40 bytes in 1 blocks are definitely lost
// The second frame lies over the first, and has not written the words that held the pointer.
#include "values.h"

#include <valgrind/memcheck.h>

static NOINLINE void lose(void) {
   void *copies[64];
   copies[32] = hide(malloc(40)); /* BAD */
   keep(copies);
}

static NOINLINE void search(void) {
   void *unset[128];
   keep(unset);
   VALGRIND_DO_LEAK_CHECK;
   keep(unset);
}

int main(void) {
   lose();
   search();
   return use(0);
}
