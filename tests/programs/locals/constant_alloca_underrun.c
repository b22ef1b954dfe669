// expect: Invalid write of size 1
// levels: O0
#include "test.h"

#include <alloca.h>

int main(void) {
   char *bytes = alloca(32);
   bytes[0] = 1;
   bytes[opaque(-8)] = 1; /* BAD */
   _exit(0);
}
