/* Allocation churn: blocks of mixed sizes and lifetimes, some of which are resized. */
#include "kernel.h"

#ifndef STEPS
#define STEPS 1200000
#endif

enum { SLOTS = 20000 };
static unsigned char *slots[SLOTS];

int main(void) {
   unsigned long digest = 0;
   for (int step = 0; step < STEPS; step++) {
      unsigned char **slot = &slots[random_below(step % 4 ? 64 : SLOTS)];
      size_t size = 8 + random_below(step % 32 ? 120 : 4000);
      digest += *slot ? **slot : 0;
      if (step % 10 == 0) {
         unsigned char *resized = realloc(*slot, size);
         if (!resized)
            return 1;
         *slot = resized;
      } else {
         free(*slot);
         *slot = allocate(size);
      }
      (*slot)[0] = (*slot)[size - 1] = step;
   }
   printf("%lu\n", digest);
}
