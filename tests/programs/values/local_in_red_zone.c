// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a stack allocation
// errors: 1
#include "values.h"

static NOINLINE int pick(long index) {
   volatile int slots[4];
   slots[0] = 1;
   return slots[index]; /* NOLINT(clang-analyzer-core.uninitialized.UndefReturn) */
}

int main(void) {
   branch_on(pick(opaque(0)));
   branch_on(pick(opaque(3))); /* BAD */
   return use(0);
}
