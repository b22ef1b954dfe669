// expect: Invalid write of size 1
// linkings: musl
// cflags: -g0 -s
// errors: 2
// says: after a stack frame of size
// says: after a stack frame of size(.|\n)*It lands 3 bytes inside a block of size 8 alloc'd
#include "test.h"

/* Through text, so that the number has no mark. */
static long plain(const void *pointer) {
   char text[32];
   snprintf(text, sizeof text, "%ld", (long)pointer);
   return atol(text);
}

static NOINLINE void stray(char *callers, char *block) {
   char own[16];
   volatile char *pointer = hide(own);
   pointer[plain(callers) - plain(own)] = 1;
   pointer[plain(block) - plain(own) + 3] = 1;
}

int main(void) {
   char mine[16] = "";
   char *block = malloc(8);
   stray(mine, block);
   free(block);
   return use(mine[0]);
}
