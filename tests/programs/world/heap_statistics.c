// expect: clean
// levels: O0
#include "test.h"

#include <malloc.h>

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

int main(void) {
   struct mallinfo2 before = mallinfo2();
   void *block = hide(malloc(70000));
   struct mallinfo2 during = mallinfo2();
   REQUIRE(during.uordblks - before.uordblks - 70000 < 1000);
   REQUIRE(during.arena == during.uordblks + during.fordblks);
   REQUIRE((size_t)mallinfo().uordblks == during.uordblks);
   free(block);
   REQUIRE(mallinfo2().uordblks - before.uordblks < 1000);
}
