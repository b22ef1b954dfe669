// expect: Invalid read of size 4
// says: "current"
// says: Its scope ended
// levels: O0
#include "test.h"

int main(void) {
   int *previous = NULL;
   for (int round = 0; round < 2; round++) {
      int current = round;
      if (previous)
         use(*previous); /* BAD */
      previous = hide(&current);
   }
}
