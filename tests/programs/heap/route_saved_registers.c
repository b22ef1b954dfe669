// expect: Invalid write of size 1
// cpu: xsave avx
// errors: 2
#include "route.h"

static _Alignas(64) char state[4096];

/* The pointer waits in the saved state while its register is cleared. */
#define SAVE_AND_RESTORE(save, restore, pointer)                                                   \
   __asm__ volatile("movq %0, %%xmm3\n" save " (%1)\n pxor %%xmm3, %%xmm3\n" restore               \
                    " (%1)\n movq %%xmm3, %0"                                                      \
                    : "+r"(pointer)                                                                \
                    : "r"(state), "a"(7), "d"(0)                                                   \
                    : "xmm3", "memory")

int main(void) {
   void *pointer = stale_pointer();
   SAVE_AND_RESTORE("fxsave64", "fxrstor64", pointer);
   write_through(pointer); /* BAD */
   SAVE_AND_RESTORE("xsave64", "xrstor64", pointer);
   write_through(pointer);
   return use(0);
}
