/* In Turkish, I is not the capital of i, and Latin-5 has letters beyond ASCII. */
#include "test.h"

#include <locale.h>
#include <strings.h>

static void show(const char *where) {
   printf("%s: %d %d %d\n", where, strcasecmp("I", "i") == 0, strncasecmp("\xC9x", "\xE9y", 1) == 0,
          strcasestr("caf\xE9", "F\xC9") != NULL);
}

int main(void) {
   locale_t turkish = newlocale(LC_CTYPE_MASK, "latin5", NULL);
   REQUIRE(turkish);
   show("C");
   printf("given: %d %d\n", strcasecmp_l("I", "i", turkish) == 0,
          strncasecmp_l("\xC9x", "\xE9y", 1, turkish) == 0);
   uselocale(turkish);
   show("thread");
   uselocale(LC_GLOBAL_LOCALE);
   freelocale(turkish);
   REQUIRE(setlocale(LC_CTYPE, "latin5"));
   show("global");
}
