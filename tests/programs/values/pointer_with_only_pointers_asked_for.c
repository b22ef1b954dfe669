// expect: Use of uninitialised value of size 8
// says: created by a heap allocation
// flags: --undef-value-errors=pointers
// status: 139
#include "values.h"

int main(void) {
   int **slot = unset_block(sizeof *slot);
   **slot = 1; /* BAD */
   free(slot);
}
