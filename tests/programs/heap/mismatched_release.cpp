// expect: Mismatched free() / delete / delete []
// errors: 4
#include "test.h"

int main() {
   free(hide(operator new(8))); /* BAD */
   operator delete(hide(malloc(8)));
   operator delete(hide(operator new[](8)));
   operator delete[](hide(operator new(8)));
}
