// expect: Invalid write of size
// says: a block of size 128 alloc'd
#include "test.h"

int main(void) {
   void *state = aligned_alloc(64, 128);
   __asm__ volatile("fxsave64 (%0)" ::"r"(state) : "memory"); /* BAD */
   free(state);
}
