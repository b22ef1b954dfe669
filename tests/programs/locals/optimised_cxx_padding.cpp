// expect: Invalid write of size 1
// says: 0 bytes after (the )?local variable "name" of size 20
// levels: O1 O2
#include "test.h"

#include <string>

static NOINLINE void fill(volatile char *to, long count) {
   for (long index = 0; index < count; index++)
      to[index] = 'x'; /* BAD */
}

int main() {
   std::string other(opaque(3), 'x');
   char name[20];
   fill(name, opaque(21));
   keep(name);
   keep(&other);
}
