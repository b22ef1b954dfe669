// The lowest local's address goes from RSP straight to memory.
// expect: Invalid write of size 4
// says: 0 bytes after local variable "cells" of size 32
// levels: O2
// defaults: debian
#include "test.h"

static volatile int *published;

static NOINLINE int count_up(void) {
   for (long index = 0; index <= opaque(8); index++)
      published[index] = 1; /* BAD */
   return 0;
}

static NOINLINE int publish(void) {
   int cells[8];
   /* GCC 16 makes this of `published = cells`. */
   __asm__ volatile("mov %%rsp, %0" : "=m"(published), "=m"(cells));
   return use(count_up()) + 1;
}

int main(void) { return publish() - 1; }
