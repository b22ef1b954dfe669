// expect: Invalid write of size 1
// says: bytes after local variable "label" of size 32 in format
#include "test.h"

static inline __attribute__((always_inline)) void format(long length) {
   char label[32];
   memset(hide(label), 'x', length); /* BAD */
   keep(label);
}

int main(void) {
   char spare[200];
   keep(spare);
   format(opaque(80));
   keep(spare);
   _exit(0);
}
