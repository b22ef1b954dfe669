// expect: Invalid write of size 1
// errors: 3
// says: bytes after (an alloca block|variable-length array "line") of size
// says: bytes after an alloca block of size
// says: its scope has ended
#include "test.h"

#include <alloca.h>

static NOINLINE void overrun_array(long length) {
   char guard[length + 100];
   char line[length];
   keep(guard);
   memset(hide(line), 0, opaque(length + 32)); /* BAD */
   keep(line);
}

static NOINLINE void overrun_block(long length) {
   keep(alloca(length + 100));
   char *block = alloca(length);
   memset(hide(block), 0, opaque(length + 48));
   keep(block);
}

static NOINLINE void outlive_scope(long length) {
   volatile char *previous = NULL;
   for (long round = 0; round < opaque(2); round++) {
      char line[length];
      memset(line, 0, length);
      if (previous)
         use(*previous);
      previous = hide(line);
   }
}

int main(void) {
   overrun_array(opaque(40));
   overrun_block(opaque(40));
   outlive_scope(opaque(40));
}
