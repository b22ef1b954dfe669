// expect: Syscall param execve(argv[
// errors: 1
// says: a block of size 56 free'd
#include "route.h"

int main(void) {
   char *stale = stale_pointer();
   *(char *)unmarked((uintptr_t)stale) = '\0';
   char *arguments[] = {"true", stale, NULL};
   REQUIRE(execve("/bin/true", arguments, environ) == 0); /* BAD */
}
