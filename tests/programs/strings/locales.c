// expect: clean
// cflags: -fno-builtin
#include "test.h"

#include <locale.h>
#include <strings.h>
#include <wchar.h>

int main(void) {
   REQUIRE(setlocale(LC_ALL, "C.UTF-8"));
   locale_t locale = newlocale(LC_ALL_MASK, "C.UTF-8", NULL);
   char *upper = strdup("CAF\xC3\x89"), *lower = strdup("caf\xC3\xA9");
   REQUIRE(strcasecmp(upper, lower) == 0x89 - 0xA9 && strncasecmp(upper, lower, 4) == 0);
   REQUIRE(strcasecmp_l(upper, lower, locale) < 0 && strncasecmp_l(upper, lower, 4, locale) == 0);
   REQUIRE(strcoll(upper, lower) < 0 && strcasestr(upper, "af") == upper + 1);

   wchar_t *wide = calloc(5, sizeof *wide);
   REQUIRE(mbstowcs(wide, upper, 5) == 4 && wcscasecmp(wide, L"caf\xE9") == 0);
   REQUIRE(wcstombs(lower, wide, 6) == 5 && strcmp(lower, upper) == 0);
   freelocale(locale);
   free(wide);
   free(upper);
   free(lower);
}
