// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a stack allocation
// errors: 1
#include "values.h"

static NOINLINE void count_large(const long *word, const long *end) {
   for (; word < end; word++)
      if (*word > 100) /* BAD */
         branches_taken = 1;
}

int main(void) {
   long words[8];
   words[0] = 1;
   count_large(hide(words), words + opaque(8));
   keep(words);
}
