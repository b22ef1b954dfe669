// expect: Invalid write of size 8
// says: after local variable "middle" of size 32
// says: 8 bytes before local variable "middle"
// errors: 2
// levels: O0
// defaults: debian
/* With no sign that Clang has folded a bias, such as a canary, the address names the array. */
#include "test.h"

int main(void) {
   long first[4] = {0}, middle[4] = {0}, last[4] = {0};
   keep(first);
   keep(last);
   size_t index = opaque(5);
   middle[index] = 1; /* BAD */
   index = opaque(0);
   middle[index - 1] = 1;
   keep(middle);
}
