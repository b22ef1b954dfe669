// expect: Invalid read of size 1
// says: 1 bytes before (the )?local variable
// levels: O2
// The instruction names the byte before the array, which is the last of its neighbour.
#include "test.h"

static NOINLINE int last_of(const char *text) {
   char one[48], other[48];
   keep(strcpy(one, text));
   keep(strcpy(other, text));
   return use(one[strlen(one) - 1] + other[strlen(other) - 1]); /* BAD */
}

int main(void) { return last_of(hide("text")) + last_of(hide("")); }
