// expect: Invalid write of size 1
// flags: --unmarked-pointers=report
// says: 0 bytes after a block of size 24 alloc'd
// never: with no mark
// errors: 1
#include "test.h"

static NOINLINE char *choose(char *one, char *other, long takes_other) {
   uintptr_t difference = opaque((long)((uintptr_t)one ^ (uintptr_t)other));
   return (char *)((uintptr_t)one ^ (difference & opaque(-takes_other)));
}

static void put(char *pointer) { *(volatile char *)pointer = 1; }

int main(void) {
   char *one = hide(malloc(16)), *other = hide(malloc(24));
   char local[8], *bare = (char *)unmarked((uintptr_t)local);
   for (long choice = 0; choice < 2; choice++) {
      put(choose(one, one + 15, choice));
      put(choose(one, other, choice));
      put(choose(one + 16, other + 24, choice) - 1);
      put(choose(one, bare, choice));
   }
   /* A biased pointer keeps its own mark, though it points into the other block. */
   long bias = (long)(unmarked((uintptr_t)other) - unmarked((uintptr_t)one));
   put(choose(one, other - bias, 1) + bias);
   put(choose(one, other, 1) + 24); /* BAD */
   free(one);
   free(other);
}
