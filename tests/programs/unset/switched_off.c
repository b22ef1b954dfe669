// expect: Invalid write of size 4
// flags: --undef-value-errors=no
// status: 139
#include "test.h"

int main(void) {
   int **slot = hide(malloc(sizeof *slot));
   **slot = 1; /* BAD */
}
