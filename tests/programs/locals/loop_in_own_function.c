// expect: Invalid write of size 8
// says: bytes after local variable "totals" of size 64
#include "test.h"

int main(void) {
   long before[32];
   volatile long totals[8];
   long after[32];
   keep(before);
   keep(after);
   for (long index = 0, count = opaque(24); index < count; index++)
      totals[index] = index; /* BAD */
   keep(totals);
   _exit(0);
}
