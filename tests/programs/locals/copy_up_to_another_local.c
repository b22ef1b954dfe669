// expect: Invalid write of size 1
// levels: O0
#include "test.h"

static char zeros[512];

static NOINLINE void fill(const char *limit) {
   char line[64];
   strncpy(line, zeros, limit - line); /* BAD */
   _exit(0);
}

int main(void) {
   char other[16] = "";
   fill(other);
}
