// expect: Invalid write of size 1
// flags: --show-holders=no
// never: still held
#include "test.h"

static char *volatile kept;

int main(void) {
   kept = malloc(1);
   free(kept);
   *kept = 1; /* BAD */ // NOLINT(clang-analyzer-unix.Malloc)
}
