// expect: Source and destination overlap in strcpy(
// cflags: -fno-builtin
// says: overlap in strncpy\(0x\w+, 0x\w+, 4\)
// says: overlap in strcat\(0x\w+, 0x\w+\)
// says: overlap in memcpy\(0x\w+, 0x\w+, 5\)
// says: overlap in wcscpy\(
// errors: 5
// defaults: debian
#include "test.h"

#include <wchar.h>

int main(void) {
   char text[40] = "abcdefgh";
   wchar_t wide[] = L"abc";
   strcpy(text, hide(text + 1)); /* BAD */
   REQUIRE(strcmp(text, "bcdefgh") == 0);
   strncpy(text, hide(text + 3), 4);
   strcat(text, hide(text));
   memcpy(text, hide(text + 4), 5);
   wcscpy(wide, hide(wide + 1));
}
