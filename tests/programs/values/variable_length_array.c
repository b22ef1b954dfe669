// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a stack allocation
// errors: 1
#include "values.h"

int main(void) {
   char bytes[opaque(100)];
   memset(bytes, 0, 99);
   const char *hidden = hide(bytes);
   branch_on(hidden[98]);
   branch_on(hidden[99]); /* BAD */
   keep(bytes);
}
