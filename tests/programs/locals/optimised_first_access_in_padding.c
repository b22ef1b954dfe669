// expect: Invalid write of size 1
// says: 1 bytes after (the )?local variable "code"
// levels: O2
#include "test.h"

int main(void) {
   char code[20];
   keep(code);
   ((volatile char *)code)[opaque(21)] = 1; /* BAD */
   keep(code);
}
