// expect: Invalid read of size 1
// says: 0 bytes after local variable "name" of size 18
// levels: O0
// defaults: debian
#include "test.h"

#pragma GCC diagnostic ignored "-Warray-bounds"

static NOINLINE void label(void) {
   char name[18] = "";
   keep(name);
   use(name[18]); /* BAD */ // NOLINT(clang-analyzer-core.CallAndMessage)
}

int main(void) { label(); }
