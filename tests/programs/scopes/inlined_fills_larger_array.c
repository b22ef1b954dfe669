// expect: clean
// GCC counts the address of `larger` to the block of `smaller`, which has the same place.
#include "test.h"

static inline __attribute__((always_inline)) void fill(char *bytes, size_t size) {
   memset(bytes, 1, size);
}

int main(void) {
   {
      char smaller[32] = {0};
      keep(smaller);
   }
   {
      char larger[64];
      fill(larger, sizeof larger);
      keep(larger);
   }
}
