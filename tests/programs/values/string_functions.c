// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 4
// cflags: -fno-builtin
#include "values.h"

int main(void) {
   char *text = unset_block(32);
   memset(text, 'a', 11);
   text[31] = 0;
   use(text[0] == 'a' && strchr(text, 'a') && memcmp(text, "aab", 3) < 0 && strnlen(text, 11));
   use((long)strlen(text)); /* BAD */
   use((long)strchr(text, 'b'));
   use(strcmp(text, "aaaaaaaaaaab"));
   use(memcmp(text, "aaaaaaaaaaab", 12));
   free(text);
}
