// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// says: realloc
// errors: 1
#include "values.h"

int main(void) {
   char *bytes = hide(realloc(calloc(1, 100), 200));
   branch_on(bytes[99]);
   branch_on(bytes[100]); /* BAD */
   free(bytes);
}
