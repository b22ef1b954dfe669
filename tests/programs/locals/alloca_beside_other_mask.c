// expect: Invalid write of size 1
// says: alloca block of size 21
// levels: O0
// A mask that rounds another number down is no sign that the block's size was rounded up.
#include "test.h"

#include <alloca.h>

int main(void) {
   long pages = opaque(100);
   char *block = alloca(opaque(21));
   use(pages & ~15L);
   ((char *)hide(block))[21] = 1; /* BAD */
}
