// expect: Invalid write of size 4
// says: 0 bytes after (the )?global variable "weekdays"
// levels: O2
#include "test.h"

#pragma GCC diagnostic ignored "-Warray-bounds"

volatile int above[7] __attribute__((aligned(32))) = {1};
volatile int weekdays[7] __attribute__((aligned(32))) = {1};
volatile int below[7] __attribute__((aligned(32))) = {1};

int main(void) {
   weekdays[7] = 1; /* BAD */
   return above[0] - below[0];
}
