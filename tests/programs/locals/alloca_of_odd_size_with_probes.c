// expect: Invalid write of size 1
// says: 0 bytes after an alloca block of size 5,001
// cflags: -fstack-clash-protection
// compilers: gcc
// levels: O0
#include "test.h"

#include <alloca.h>

int main(void) {
   char *bytes = alloca(opaque(5001));
   bytes[opaque(5000)] = 1;
   bytes[opaque(5001)] = 1; /* BAD */
}
