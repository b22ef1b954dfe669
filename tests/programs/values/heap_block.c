// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// says: unset_block
// errors: 1
#include "values.h"

int main(void) {
   int *pair = unset_block(2 * sizeof *pair);
   pair[0] = 1;
   branch_on(pair[0]);
   branch_on(pair[1]); /* BAD */
   free(pair);
}
