// expect: clean
// levels: O2
// compilers: gcc
// cpu: fma
// flags: --vex-guest-max-insns=100
/* Each of these instructions is eight accesses and eight calls. */
#include "test.h"

int main(void) {
   float *numbers = calloc(8, sizeof *numbers);
   numbers[7] = 2;
   __asm__ volatile("vzeroall\n vmovups (%0), %%ymm1\n"
                    ".rept 200\n vfnmadd231ps (%0), %%ymm1, %%ymm0\n .endr\n"
                    "vmovups %%ymm0, (%0)" ::"r"(numbers)
                    : "xmm0", "xmm1", "memory");
   REQUIRE(numbers[7] == -800);
   free(numbers);
}
