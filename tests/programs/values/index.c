// expect: Use of uninitialised value of size 8
// says: created by a heap allocation
// errors: 1
#include "values.h"

int main(void) {
   static int table[256];
   unsigned char *byte = unset_block(1);
   keep(table);
   use(table[*byte]); /* BAD */
   free(byte);
}
