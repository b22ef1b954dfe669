// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a client request
// The pointer has no mark, as in a collector's scan, but this is no stack.
#include "values.h"

#include <sys/mman.h>
#include <valgrind/memcheck.h>

int main(void) {
   long *words = mmap(NULL, 64, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   VALGRIND_MAKE_MEM_UNDEFINED(words, 64);
   for (long index = 0; index < opaque(8); index++)
      branch_on(words[index]); /* BAD */
}
