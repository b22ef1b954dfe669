// expect: Invalid read of size 4
// levels: O2
// compilers: gcc
// says: local variable "cells" of size 16 in publish.*\n Its function has returned
#include "test.h"

static volatile int *escaped;

static NOINLINE int consume(void) { return use(*escaped) + 1; /* BAD */ }

static NOINLINE int publish(void) {
   {
      int cells[4] = {0};
      escaped = hide(cells);
   }
   return consume();
}

int main(void) { return use(publish()); }
