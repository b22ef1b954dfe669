// expect: Invalid write of size 1
// cflags: -fno-builtin
// errors: 7
/* Each write lands in a live block, so only the pointer's mark can show that it is wrong. */
#include "test.h"

static long distance;
#define WRITE_TO_NEIGHBOUR(pointer) (((volatile char *)(pointer))[distance] = 'n')

int main(void) {
   char *text = strdup("a text"), *neighbour = strdup("others");
   char number[32];
   snprintf(number, sizeof number, "%ld", (long)(neighbour - text));
   distance = strtol(number, NULL, 10);

   char *table[1000] = {[1] = text, [998] = text}, *copy[1000];
   memcpy(copy, table, opaque(2 * sizeof *table));
   WRITE_TO_NEIGHBOUR(copy[1]); /* BAD */
   memcpy(copy, table, opaque(sizeof table));
   WRITE_TO_NEIGHBOUR(copy[998]);
   memmove((char *)copy + 3, copy, opaque(sizeof copy - 3));
   memmove(copy + 1, (char *)copy + 3, opaque(sizeof copy - sizeof *copy));
   WRITE_TO_NEIGHBOUR(copy[999]);
   WRITE_TO_NEIGHBOUR(strchr(text, 't'));
   WRITE_TO_NEIGHBOUR(strstr(text, "ex"));
   WRITE_TO_NEIGHBOUR(stpcpy(text, "abc"));
   WRITE_TO_NEIGHBOUR(memset(text, 0, opaque(2)));
   free(text);
   free(neighbour);
}
