// expect: Invalid write of size 1
// says: 0 bytes after local variable "name" of size 18
// levels: O0
#include "test.h"

#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wpragmas"
#pragma GCC diagnostic ignored "-Wunknown-warning-option"
#pragma GCC diagnostic ignored "-Wstringop-overflow"

static NOINLINE void label(void) {
   char name[18] = "";
   name[18] = 1; /* BAD */
   keep(name);
}

int main(void) { label(); }
