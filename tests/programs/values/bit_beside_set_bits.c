// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 1
#include "values.h"

struct flags {
   unsigned low : 3, middle : 1, high : 9;
};

int main(void) {
   struct flags *flags = unset_block(sizeof *flags);
   flags->low = 5;
   flags->high = 300;
   keep(flags);
   branch_on(flags->low + flags->high);
   branch_on(flags->middle); /* BAD */
   free(flags);
}
