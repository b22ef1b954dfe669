// A C function may end without a value if its caller uses none. Clang then loads an unnamed slot.
// expect: clean
// levels: O0
// defaults: debian
#include "test.h"

#pragma GCC diagnostic ignored "-Wreturn-type"

static NOINLINE int old_style(void) {
   char name[4];
   keep(name);
}

int main(void) { old_style(); }
