// expect: clean
// levels: O2
// cpu: avx2
/* Each of these instructions is eight accesses. */
#include "test.h"

#define ROW(instruction, block)                                                                    \
   __asm__ volatile("vzeroall\n vpcmpeqd %%ymm2, %%ymm2, %%ymm2\n"                                 \
                    ".rept 100\n" instruction "\n.endr" ::"r"(block)                               \
                    : "xmm0", "xmm1", "xmm2", "memory")

int main(void) {
   int *numbers = calloc(8, sizeof *numbers);
   numbers[7] = 5;
   ROW("vpgatherdd %%ymm2, (%0,%%ymm1,4), %%ymm0", numbers);
   ROW("vpmaskmovd (%0), %%ymm2, %%ymm0", numbers);
   ROW("vpmaskmovd %%ymm0, %%ymm2, (%0)", numbers);
   REQUIRE(numbers[7] == 0);
   free(numbers);
}
