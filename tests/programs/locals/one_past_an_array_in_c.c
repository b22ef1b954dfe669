// The write falls in the padding after the array.
// expect: Invalid write of size 4
// says: 0 bytes after local variable "numbers" of size 40
#include "test.h"

static NOINLINE void number(volatile int *items, long last) {
   for (long index = 0; index <= last; index++)
      items[index] = 1; /* BAD */
}

int main(void) {
   int before[10];
   int numbers[10];
   int after[10];
   keep(before);
   keep(after);
   number(numbers, opaque(10));
   keep(before);
   keep(after);
}
