// expect: clean
// cflags: -fno-builtin
#include "test.h"

int main(void) {
   char text[40] = "abc";
   strcpy(hide(text + 4), text);
   strncpy(hide(text + 2), text, opaque(2));
   memcpy(hide(text + 8), text, 8);
   memcpy(hide(text), text, 8);
   memmove(hide(text + 1), text, 20);
   strncat(hide(text), "aab", opaque(2));
   REQUIRE(strcmp(text, "aabababcaa") == 0);
}
