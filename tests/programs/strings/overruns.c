// expect: Invalid write of size 1
// cflags: -fno-builtin
// says: at 0x\w+: strcpy .*\n.* main .*\n.* 0 bytes after a block of size 8 alloc'd
// says: write of size 1\n.*: strcat\b
// says: write of size 1\n.*: strncpy\b
// says: write of size 1\n.*: memcpy\b
// says: read of size 1\n.*: memmove\b
// says: write of size 1\n.*: memset .*\n.*\n.* 1 bytes before a block of size 8 alloc'd
// says: write of size 4\n.*: wcscpy\b
// says: write of size 4\n.*: wmemset\b
// errors: 8
// defaults: debian
#include "test.h"

#include <wchar.h>

int main(void) {
   char *spare = calloc(opaque(8), 1), *small = calloc(opaque(8), 1),
        *large = calloc(opaque(64), 1);
   strcpy(small, hide("12345678")); /* BAD */
   REQUIRE(small[7] == '8');
   small[4] = 0;
   strcat(small, hide("5678"));
   strncpy(small, "1", opaque(9));
   memcpy(small, large, opaque(12));
   memmove(large, small, opaque(12));
   memset(small - opaque(1), 0, 2);
   wcscpy(hide(small), hide(L"12"));
   wmemset(hide(small), 0, opaque(3));
   free(spare);
   free(small);
   free(large);
}
