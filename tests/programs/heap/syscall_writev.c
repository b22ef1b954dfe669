// expect: Syscall param writev(vector[
// errors: 1
// says: a block of size 56 free'd
#include "route.h"

#include <fcntl.h>
#include <sys/uio.h>

int main(void) {
   struct iovec parts[] = {{calloc(1, 8), 8}, {stale_pointer(), 8}};
   REQUIRE(writev(open("/dev/null", O_WRONLY), parts, 2) == 16); /* BAD */
}
