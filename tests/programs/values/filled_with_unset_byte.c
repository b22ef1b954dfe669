// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 1
// cflags: -fno-builtin
#include "values.h"

int main(void) {
   char *byte = unset_block(1), filled[64], copied[64];
   memset(filled, *byte, sizeof filled);
   memcpy(copied, filled, sizeof copied);
   branch_on(copied[40]); /* BAD */
   free(byte);
}
