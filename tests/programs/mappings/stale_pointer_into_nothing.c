// expect: Invalid write of size 1
// says: unmapped by munmap
// errors: 1
// status: 139
#include "mapping.h"

int main(void) {
   volatile char *old = map(PAGE);
   munmap((char *)old, PAGE);
   *old = 1; /* BAD */
}
