// expect: Invalid free() / delete / delete[] / realloc()
// errors: 5
// says: 8 bytes inside a block of size 40 alloc'd
// says: 0 bytes inside a block of size 40 free'd
// says: 0 bytes inside a block of size 40 free'd
#include "test.h"

static char global[8];

int main(void) {
   char local[8];
   char *block = malloc(40);
   free(hide(block + 8)); /* BAD */
   free(hide(global));
   free(hide(local));
   free(hide(block));

   /* Neither call may end the block that has the address now. */
   char *successor = hide(malloc(40));
   free(hide(block));
   free(hide(realloc(block, 80)));
   memset(successor, 1, 40);
   keep(successor);
   free(successor);
}
