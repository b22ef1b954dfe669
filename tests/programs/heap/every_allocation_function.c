// expect: Invalid write of size 1
// errors: 10
// says: 0 bytes after a block of size 11 alloc'd
// says: 0 bytes after a block of size 12 alloc'd
// says: 0 bytes after a block of size 13 alloc'd
// says: 0 bytes after a block of size 14 alloc'd
// says: 0 bytes after a block of size 15 alloc'd
// says: 0 bytes after a block of size 16 alloc'd
// says: 0 bytes after a block of size 17 alloc'd
// says: 0 bytes after a block of size 64 alloc'd
// says: 0 bytes after a block of size 19 alloc'd
// says: 0 bytes after a block of size 20 alloc'd
#include "test.h"

#include <malloc.h>

static NOINLINE void touch_both_sides_of_the_end(void *block, long size) {
   volatile char *bytes = block;
   bytes[size - 1] = 1;
   bytes[size] = 1; /* BAD */
   free(block);
}

int main(void) {
   touch_both_sides_of_the_end(malloc(11), opaque(11));
   touch_both_sides_of_the_end(calloc(3, 4), opaque(12));
   touch_both_sides_of_the_end(realloc(hide(NULL), 13), opaque(13));
   touch_both_sides_of_the_end(reallocarray(hide(malloc(100)), 2, 7), opaque(14));
   touch_both_sides_of_the_end(memalign(256, 15), opaque(15));
   void *aligned = NULL;
   REQUIRE(posix_memalign(&aligned, 128, 16) == 0);
   touch_both_sides_of_the_end(aligned, opaque(16));
   touch_both_sides_of_the_end(valloc(17), opaque(17));
   touch_both_sides_of_the_end(aligned_alloc(64, 64), opaque(64));
   touch_both_sides_of_the_end(realloc(hide(malloc(18)), 19), opaque(19));
   touch_both_sides_of_the_end(strdup(hide("nineteen characters")), opaque(20));
   return use(0);
}
