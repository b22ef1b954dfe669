// expect: Invalid write of size 1
// says: is 8 bytes inside a mapping of size 4,096 unmapped by munmap
// status: 139
#include "mapping.h"

int main(void) {
   char *old = map(PAGE);
   munmap(old, PAGE);
   // NOLINTNEXTLINE(performance-no-int-to-ptr)
   *(volatile char *)unmarked((uintptr_t)old + 8) = 1; /* BAD */
}
