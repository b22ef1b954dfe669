// expect: Syscall param lseek(offset) contains uninitialised byte(s)
// says: created by a heap allocation
// errors: 1
#include "values.h"

int main(void) {
   off_t *offset = unset_block(sizeof *offset);
   use(lseek(-1, *offset, SEEK_SET)); /* BAD */
   free(offset);
}
