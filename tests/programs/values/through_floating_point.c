// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 3
#include "values.h"

int main(void) {
   int *number = unset_block(sizeof *number);
   volatile float narrow = (float)*number * 2;
   volatile double wide = *number / 3.0;
   volatile long double widest = *number + 1.0L;
   branch_on((long)narrow); /* BAD */
   branch_on((long)wide);
   branch_on((long)widest);
   free(number);
}
