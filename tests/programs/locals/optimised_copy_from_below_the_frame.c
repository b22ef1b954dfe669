// expect: Invalid read of size 16
// says: 4 bytes before (the )?local variable "record"
// levels: O2
// defaults: debian
// The copy is inlined, and its first load names a place below the stack pointer.
#include "test.h"

#pragma GCC diagnostic ignored "-Warray-bounds"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif

static char header[16];

int main(void) {
   char record[64] = "record";
   keep(record);
   const char *start = record - 4;
   memcpy(header, start, sizeof header); /* BAD */
   keep(header);
}
