// expect: clean
// flags: --ignore-range-below-sp=1000-993
// The second and third are stack probes.
#include "test.h"

int main(void) {
   __asm__ volatile("movq %0, -1000(%%rsp); movq $0, -2000(%%rsp); movl %%eax, -4096(%%rsp)"
                    :
                    : "r"(opaque(7)));
}
