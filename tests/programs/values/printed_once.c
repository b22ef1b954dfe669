// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 1
// The C library decides on the number many times, but it is one fault.
#include "values.h"

int main(void) {
   int *number = unset_block(sizeof *number);
   char text[32];
   use(snprintf(text, sizeof text, "%d", *number)); /* BAD */
   free(number);
}
