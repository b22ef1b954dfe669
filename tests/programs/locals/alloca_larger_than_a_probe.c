// Clang's probes pass the block's start, and RSP then goes back up to it.
// expect: Invalid write of size 1
// says: 0 bytes after variable-length array "line" of size 9,001
// errors: 1
// cflags: -fstack-clash-protection
// levels: O0
#include "test.h"

int main(void) {
   long size = opaque(9001);
   char above[size];
   char line[size];
   memset(hide(above), 1, size);
   memset(hide(line), 2, size);
   line[size] = 3; /* BAD */
}
