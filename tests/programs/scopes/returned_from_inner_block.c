// expect: Invalid write of size 4
// says: Its function has returned
// levels: O0
#include "test.h"

static NOINLINE int *last_of(int rounds) {
   for (int round = 0;; round++) {
      int value = round, *pointer = hide(&value);
      *pointer = 0;
      if (round == rounds)
         return pointer;
   }
}

int main(void) { *last_of(2) = 1; /* BAD */ }
