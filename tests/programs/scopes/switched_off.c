// expect: clean
// flags: --check-scopes=no
// levels: O0
#include "test.h"

int main(void) {
   int *kept = NULL;
   {
      int inner = 0;
      kept = hide(&inner);
   }
   *kept = 1;
}
