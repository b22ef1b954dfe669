// expect: Invalid write of size 1
// says: 0 bytes after a block of size 256 alloc'd
// says: The pointer has mark
// errors: 1
#include "test.h"

/* Compilers make this of `pointer - (64 - (-pointer & 63))`. */
static NOINLINE char *previous_boundary(char *pointer) {
   return pointer + opaque(opaque(-(long)pointer) | -64);
}

int main(void) {
   char *block = hide(aligned_alloc(64, 256));
   volatile char *aligned = previous_boundary(block + 200);
   REQUIRE(aligned == block + 192);
   aligned[63] = 1;
   aligned[64] = 1; /* BAD */
   free(block);
}
