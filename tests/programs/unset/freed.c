// expect: Invalid free()
// says: Uninitialised value was created by a heap allocation
#include "test.h"

int main(void) {
   void **slots = hide(realloc(hide(calloc(1, 8)), 16));
   free(slots[0]);
   free(slots[1]); /* BAD */
   free(slots);
}
