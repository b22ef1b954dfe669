// expect: Syscall param futex(futex) points to unaddressable byte(s)
// says: 0 bytes inside a block of size 4 free'd
#include "test.h"

#include <linux/futex.h>
#include <sys/syscall.h>

int main(void) {
   int *word = calloc(1, sizeof *word);
   free(hide(word));
   syscall(SYS_futex, word, FUTEX_WAIT_PRIVATE, 1, 0, 0, 0); /* BAD */
}
