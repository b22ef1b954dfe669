// expect: Argument 'size' of function __builtin_vec_new has a fishy
// errors: 1
#include "test.h"

#include <new>

int main() {
   try {
      keep(hide(operator new[](opaque(-8)))); /* BAD */
   } catch (const std::bad_alloc &) {
      return 0;
   }
   return 1;
}
