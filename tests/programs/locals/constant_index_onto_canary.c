// expect: Invalid write of size 8
// says: 0 bytes after local variable "names" of size 8
// errors: 1
// levels: O0
// cflags: -fstack-protector-strong
#include "test.h"

#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wpragmas"
#pragma GCC diagnostic ignored "-Wunknown-warning-option"
#pragma GCC diagnostic ignored "-Wstringop-overflow"

int main(int count, char **arguments) {
   char *names[1] = {arguments[0]};
   keep(names);
   names[1] = arguments[count]; /* BAD */
   if (count)
      _exit(0);
}
