// expect: Invalid write of size 1
// says: alloca block of size 40
// compilers: gcc
// levels: Og O2
#include "test.h"

#include <alloca.h>

int main(void) {
   char *upper = alloca(72), *lower = alloca(40);
   keep(upper);
   ((char *)hide(lower))[opaque(44)] = 1; /* BAD */
   keep(upper);
}
