// expect: Invalid write of size 1
// errors: 2
#include "route.h"

struct Failure {
   void *pointer;
};

static NOINLINE void fail(void *pointer) { throw Failure{pointer}; }

int main() {
   void *held = stale_pointer();
   try {
      fail(stale_pointer());
   } catch (const Failure &failure) {
      write_through(failure.pointer); /* BAD */
   }
   write_through(held);
   return use(0);
}
