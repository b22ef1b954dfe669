// expect: Invalid write of size 1
// says: 1 bytes before local variable "line" of size 9,024
// cflags: -fstack-clash-protection
#include "test.h"

int main(void) {
   _Alignas(64) char line[9024];
   volatile char *next = hide(line);
   for (long index = opaque(sizeof line - 1); index >= -1; index--)
      next[index] = 1; /* BAD */
}
