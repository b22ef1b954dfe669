// GCC copies a large initialiser from an unnamed table, which starts where a global ends.
// expect: clean
// levels: O0
#include "test.h"

#define EIGHT(value) value, value, value, value, value, value, value, value

int named[16] = {1};

int main(void) {
   int *pointers[] = {EIGHT(EIGHT(named))};
   printf("%d\n", *pointers[opaque(63)]);
}
