// expect: Invalid write of size 1
// says: 0 bytes after local variable "tag" of size 8
// levels: O0
#include "test.h"

int main(void) {
   long above = opaque(1);
   char tag[8];
   ((char *)hide(tag))[8] = 0; /* BAD */
   return use(above);
}
