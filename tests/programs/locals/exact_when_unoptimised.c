// expect: Invalid write of size 1
// levels: O0
// errors: 5
// says: 0 bytes after local variable "odd" of size 13
// says: 4 bytes before local variable "numbers" of size 32
// says: 24 bytes after local variable "pairs" of size 48
// says: 0 bytes after local variable "inner" of size 40
// says: 0 bytes after parameter "scalar" of size 4 in peek
#include "test.h"

typedef struct {
   long key;
   int value, spare;
} Pair;

static NOINLINE int peek(int scalar) { return ((int *)hide(&scalar))[opaque(1)]; }

int main(void) {
   char padding[128] = "";
   char odd[13];
   int numbers[8] = {0};
   Pair pairs[3] = {{0}};
   char more_padding[128] = "";
   long index = opaque(13);
   odd[index] = 0; /* BAD */
   use(numbers[index - 14]);
   use(pairs[index - 9].value);
   if (index) {
      char inner[40] = "";
      use(inner[opaque(40)]);
   }
   keep(odd);
   return use(peek(padding[0] + more_padding[0]));
}
