// expect: Invalid write of size 2
// says: 0 bytes after variable-length array "values" of size 6
// levels: O0
#include "test.h"

int main(void) {
   long count = opaque(3);
   short values[count];
   for (long index = 0; index <= count; index++)
      values[index] = 1; /* BAD */
   keep(values);
}
