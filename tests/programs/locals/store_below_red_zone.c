// expect: Invalid write of size 8
// says: 1000 bytes below stack pointer
#include "test.h"

int main(void) { __asm__ volatile("movq %0, -1000(%%rsp)" : : "r"(opaque(7))); /* BAD */ }
