// expect: Invalid
// says: Invalid (read|write) of size 8
// says: 0 bytes after a block of size 16 alloc'd
#include "test.h"

int main(void) {
   long *pair = hide(calloc(2, sizeof(long)));
   return use(__sync_val_compare_and_swap(&pair[2], 0, 1)); /* BAD */
}
