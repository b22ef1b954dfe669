// expect: Syscall param read(buf) points to unaddressable byte(s)
// says: unmapped by munmap
#include "mapping.h"

int main(void) {
   char *old = map(PAGE);
   munmap(old, PAGE);
   keep(map(PAGE));
   return use(read(open("/dev/zero", O_RDONLY), old, 10)); /* BAD */
}
