/* Enters an io_uring, and then branches on a block that the kernel might have filled through it. */
#include "../../programs/values/values.h"

#include <sys/syscall.h>

int main(void) {
   char *buffer = unset_block(8);
   syscall(SYS_io_uring_enter, -1, 0, 0, 0, NULL, 0);
   branch_on(*buffer);
   free(buffer);
}
