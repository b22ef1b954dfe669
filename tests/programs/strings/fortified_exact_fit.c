// expect: clean
// cflags: -D_FORTIFY_SOURCE=2
// levels: O2
#include "test.h"

#include <wchar.h>

int main(void) {
   char *to = malloc(8);
   const char *from = hide("1234567");
   size_t size = opaque(8);
   REQUIRE(memcpy(to, from, size) == to && mempcpy(to, from, size) == to + 8);
   REQUIRE(memmove(to, from, size) == to && memset(to, 0, size) == to);
   REQUIRE(strcat(to, from + 1) == to && strncat(to, from, opaque(1)) == to);
   REQUIRE(strcmp(to, "2345671") == 0);
   REQUIRE(strcpy(to, from) == to && stpcpy(to, from) == to + 7);
   REQUIRE(strncpy(to, from, size) == to && stpncpy(to, from, size) == to + 7);
   free(to);

   wchar_t wide[8];
   const wchar_t *wide_from = hide(L"1234567");
   REQUIRE(wmemcpy(wide, wide_from, size) == wide && wmemset(wide, 0, size) == wide);
   REQUIRE(wcscat(wide, wide_from) == wide && wcscpy(wide, wide_from) == wide);
   REQUIRE(wcsncpy(wide, wide_from, size) == wide && wcscmp(wide, wide_from) == 0);
}
