// expect: Invalid read of size 1
// says: local variable "padded" of size 40 in width_of, declared at optimised_block_of_an_if.c:13
// says: Its scope ended at optimised_block_of_an_if.c:1[456]
// levels: Og O1 O2 O3
#include "test.h"

#ifndef __clang__
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#endif

static NOINLINE long width_of(const char *title) {
   if (*title != ' ') {
      char padded[40];
      keep(strcpy(padded, title));
      title = padded;
   }
   keep(title);
   return (long)strlen(title); /* BAD */
}

int main(void) { return use(width_of(hide("title"))); }
