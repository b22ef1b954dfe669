// expect: Invalid read of size 1
// says: local variable "brief"
// levels: O2
// compilers: gcc
// GCC copies the last call into both branches, and passes it a copy of the pointer's register.
#include "test.h"

#ifndef __clang__
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#endif

static NOINLINE void describe(char *to, long size) { use(snprintf(to, size, "%ld", size)); }
static NOINLINE int first_of(const char *text) { return use(*(char *)hide(text)); } /* BAD */

static NOINLINE int show(long is_brief) {
   const char *text = NULL;
   if (is_brief) {
      char brief[16];
      describe(brief, sizeof brief);
      text = brief;
   } else {
      char whole[32];
      describe(whole, sizeof whole);
      text = whole;
   }
   return first_of(text) + 1;
}

int main(void) { return use(show(opaque(1))); }
