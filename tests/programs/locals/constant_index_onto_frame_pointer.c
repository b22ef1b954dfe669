// expect: Invalid write of size 4
// says: 0 bytes after (the )?local variable "cells"
// compilers: gcc
// levels: O0
// defaults: debian
#include "test.h"

#pragma GCC diagnostic ignored "-Warray-bounds"

int main(void) {
   int cells[8] = {0};
   keep(cells);
   cells[8] = 1; /* BAD */
   _exit(0);
}
