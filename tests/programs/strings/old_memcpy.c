// expect: Invalid read of size 1
// linkings: none
// errors: 1
// cflags: -fno-builtin
// levels: O0
// The version of memcpy that old programs ask for may overlap, and is still checked.
#include "test.h"

__asm__(".symver memcpy, memcpy@GLIBC_2.2.5");

int main(void) {
   char *text = strdup("abcdef");
   memcpy(text + 2, text, opaque(4));
   REQUIRE(strcmp(text, "ababcd") == 0);
   memcpy(text, text + 4, opaque(4)); /* BAD */
   free(text);
}
