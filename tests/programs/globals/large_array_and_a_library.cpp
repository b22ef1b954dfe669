// The dynamic linker adds a library's base to offsets from its .dynamic section, and these equal
// addresses inside the array.
// expect: clean
// levels: O0
// defaults: debian ubuntu
#include "test.h"

#include <new>

static char large[8 << 20];

int main() {
   keep(large);
   operator delete(hide(operator new(1)));
}
