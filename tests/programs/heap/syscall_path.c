// expect: Syscall param openat(
// linkings: static static-pie
// errors: 2
// says: openat\((file|path)name\) points to unaddressable byte\(s\)
// says: 0 bytes after a block of size 9 alloc'd
// says: a block of size 56 free'd
#include "route.h"

#include <fcntl.h>

int main(void) {
   char *unterminated = hide(malloc(9));
   memset(unterminated, 'x', 9);
   use(open(unterminated, O_RDONLY)); /* BAD */

   char *stale = stale_pointer();
   *(char *)unmarked((uintptr_t)stale) = '\0';
   return use(open(stale, O_RDONLY));
}
