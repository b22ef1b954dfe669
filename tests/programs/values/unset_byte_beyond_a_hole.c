// expect: Invalid read of size 8
// says: Conditional jump or move
// errors: 2
// flags: --partial-loads-ok=no
// Only the byte in the hole counts as set after the report.
#include "values.h"

#include <valgrind/memcheck.h>

int main(void) {
   volatile unsigned long *word = unset_block(sizeof *word);
   VALGRIND_MAKE_MEM_NOACCESS(word, 1);
   unsigned long loaded = *word; /* BAD */
   branch_on((long)(loaded & 0xFF));
   branch_on((long)(loaded >> 8));
   free((void *)word);
}
