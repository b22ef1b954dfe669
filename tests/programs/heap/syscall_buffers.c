// expect: Syscall param read(buf) points to unaddressable byte(s)
// errors: 2
// says: 0 bytes after a block of size 10 alloc'd
// says: Syscall param write\(buf\) points to unaddressable byte\(s\)
// says: a block of size 56 free'd
#include "route.h"

#include <fcntl.h>

int main(void) {
   int file = open("/dev/zero", O_RDWR);
   char *block = hide(malloc(10));
   REQUIRE(read(file, block, 10) == 10);
   REQUIRE(read(file, block, 11) == 11); /* BAD */
   REQUIRE(write(file, stale_pointer(), 4) == 4);
}
