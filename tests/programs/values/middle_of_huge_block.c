// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 1
#include "values.h"

int main(void) {
   const size_t size = 5UL << 30;
   char *bytes = unset_block(size);
   bytes[size / 2] = 1;
   branch_on(bytes[size / 2]);
   branch_on(bytes[size / 2 + 1]); /* BAD */
   free(bytes);
   bytes = hide(calloc(1, size));
   branch_on(bytes[size / 2 + 1]);
   free(bytes);
}
