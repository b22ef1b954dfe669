// expect: Invalid free()
// says: still held 24 bytes inside a block of size 64 alloc'd\n.*calloc.*\n.*main
#include "test.h"

int main(void) {
   void **table = hide(calloc(8, sizeof *table));
   table[3] = malloc(1);
   free(hide(table[3]));
   free(hide(table[3])); /* BAD */
   free(table);
}
