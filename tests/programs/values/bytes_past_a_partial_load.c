// expect: Conditional jump or move depends on uninitialised value(s)
// errors: 1
#include "values.h"

int main(void) {
   volatile unsigned long *word = hide(calloc(1, 5));
   unsigned long loaded = *word;
   branch_on((long)(loaded << 24));
   branch_on((long)(loaded >> 40)); /* BAD */
   free((void *)word);
}
