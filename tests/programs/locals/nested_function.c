// One pointer, the static chain, reaches all the variables that the inner function uses.
// expect: clean
// compilers: gcc
#include "test.h"

int main(void) {
   int first[4] = {1};
   int second[4] = {2};
   long count = 0;
#ifndef __clang__
   NOINLINE int add(long index) { return first[index] + second[index] + ++count; }
   printf("%d\n", add(opaque(0)) + add(opaque(3)));
#endif
   return use(first[0] + second[0] + count);
}
