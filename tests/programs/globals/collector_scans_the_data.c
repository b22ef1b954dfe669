// With no debug information, a scan that runs on from a global is taken for a collector's.
// expect: clean
// needs: scan-from-unknown gcc O0
// cflags: -g0
#include "test.h"

void *excluded[8] = {excluded}, *roots[8] = {roots}, *more_roots[8] = {more_roots};

int main(void) {
   void *volatile *word = hide(roots);
   long pointers = 0;
   for (long index = 0; index < 16; index++)
      pointers += word[index] != NULL;
   REQUIRE(pointers > 0);
}
