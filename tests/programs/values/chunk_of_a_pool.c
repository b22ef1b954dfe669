// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 1
#include "values.h"

#include <valgrind/memcheck.h>

static char pool[256];

int main(void) {
   VALGRIND_MALLOCLIKE_BLOCK(pool, 64, 0, 1);
   VALGRIND_MALLOCLIKE_BLOCK(pool + 128, 64, 0, 0);
   branch_on(pool[10]);
   branch_on(pool[138]); /* BAD */
   keep(pool);
}
