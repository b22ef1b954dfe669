// expect: clean
// flags: --undef-value-errors=pointers
#include "values.h"

int main(void) {
   int *number = unset_block(sizeof *number);
   branch_on(*number);
   free(number);
}
