// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a stack allocation
// errors: 1
#include "values.h"

#include <alloca.h>

int main(void) {
   char *bytes = hide(alloca(opaque(5000)));
   bytes[0] = 0;
   branch_on(bytes[0]);
   branch_on(bytes[4500]); /* BAD */
   keep(bytes);
}
