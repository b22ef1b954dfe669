// expect: Invalid read of size 1
// cflags: -fno-builtin
// says: : strlen\b[\s\S]*? inside a block of size 6 free'd
// says: write of size 1\n.*: memset\b
// errors: 2
#include "test.h"

int main(void) {
   char *first = strdup("first"), *stale = hide(first);
   free(first);
   char *second = strdup("other");
   use((long)strlen(stale)); /* BAD */
   memset(stale, 0, opaque(0));
   memset(stale, 0, opaque(6));
   free(second);
}
