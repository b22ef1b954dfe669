// Clang's -ftrapv stops a program with `ud1`, which a plainer processor would not help with.
// expect: clean
// status: 132
// says: signal 4 \(SIGILL\)
// never: cannot run the instruction
// levels: O0
#include "test.h"

int main(void) { __asm__ volatile(".byte 0x67, 0x0f, 0xb9, 0x00"); }
