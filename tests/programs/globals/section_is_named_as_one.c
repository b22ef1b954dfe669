// expect: Invalid write of size 8
// says: after section "entries" of size 32
#include "test.h"

__attribute__((section("entries"), used)) static long first[2] = {1}, second[2] = {2};

int main(void) {
   long *entry = hide(first);
   use(entry[0]);
   entry[opaque(6)] = 1; /* BAD */
}
