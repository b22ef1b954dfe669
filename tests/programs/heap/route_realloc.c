// expect: Invalid write of size 1
// errors: 2
#include "route.h"

int main(void) {
   void **table = hide(malloc(24));
   table[2] = stale_pointer();
   table = hide(realloc(table, 5000));
   write_through(table[2]); /* BAD */
   table = hide(realloc(hide(realloc(table, 8 << 20)), 64 << 20));
   write_through(table[2]);
   free(table);
}
