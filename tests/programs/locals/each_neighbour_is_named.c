// expect: Invalid write of size 1
// says: 0 bytes after local variable "middle" of size 32 in main, declared at \w+\.c:\d+
// says: It lands 0 bytes inside local variable "(first|last)" of size 64 in main
#include "test.h"

static NOINLINE void fill(volatile char *text, long length) {
   for (long index = 0; index < length; index++)
      text[index] = '-'; /* BAD */
}

int main(void) {
   char first[64];
   char middle[32];
   char last[64];
   keep(first);
   keep(last);
   fill(middle, opaque(33));
   keep(first);
   keep(last);
}
