// expect: Invalid read of size 4
// says: 0 bytes after global variable "week" of size 28
// levels: O0
#include "test.h"

#pragma GCC diagnostic ignored "-Warray-bounds"

int week[7] __attribute__((aligned(32))) = {1}, month[8] __attribute__((aligned(32))) = {2};

// NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult)
int main(void) { return use(month[0] + week[7]); /* BAD */ }
