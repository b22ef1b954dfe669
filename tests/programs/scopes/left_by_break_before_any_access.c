// expect: Invalid write of size 1
// says: Its scope ended
// levels: O0
#include "test.h"

int main(void) {
   char outer[32] = "", *kept = outer;
   keep(outer);
   while (opaque(1)) {
      char name[32];
      kept = hide(name);
      if (opaque(1))
         break;
      use(0);
   }
   kept[1] = 1; /* BAD */
}
