// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a client request
// errors: 1
#include "values.h"

#include <valgrind/memcheck.h>

int main(void) {
   unsigned char key[16] = {1}, difference = 0;
   VALGRIND_MAKE_MEM_UNDEFINED(key, sizeof key);
   for (size_t index = 0; index < sizeof key; index++)
      difference |= key[index] ^ index;
   VALGRIND_MAKE_MEM_DEFINED(&difference, sizeof difference);
   branch_on(difference);
   branch_on(key[3]); /* BAD */
   keep(key);
}
