// expect: Invalid read of size 1
// says: 0 bytes after a string literal of size 6
// levels: O0
#include "test.h"

int main(void) {
   const char *text = hide("north");
   keep("south");
   for (long index = 0; index < 7; index++)
      use(text[index]); /* BAD */
}
