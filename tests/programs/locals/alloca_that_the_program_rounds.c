// expect: clean
// needs: rounded-alloca clang O0
#include "test.h"

#include <alloca.h>

static NOINLINE void pad_block(long size) {
   char *block = alloca((size + 15) & -16);
   memset(block, 0, (size + 15) & -16);
}

static NOINLINE void pad_array(long size) {
   char array[(size + 15) & -16];
   for (size_t index = 0; index < sizeof array; index++)
      ((volatile char *)array)[index] = 0;
}

int main(void) {
   for (long size = 1; size < 40; size++) {
      pad_block(size);
      pad_array(size);
   }
}
