// expect: clean
// The literal lies where `upper` does, and is longer. The same address is the end of `lower`.
#include "test.h"

__attribute__((noinline, weak)) void look(const void *start, size_t size) {
   for (size_t i = 0; i < size; i++)
      use(((const volatile char *)start)[i]);
}

__attribute__((noinline, weak)) void fill(void *start, size_t size) { memset(start, 1, size); }

__attribute__((noinline, weak)) void work(int way) {
   short last[9];
   int upper[2];
   long lower[1];
   fill(lower, sizeof lower);
   fill(last, sizeof last);
   if (way)
      fill(upper, sizeof upper);
   else
      look((char[14]){0}, sizeof(char[14]));
   look(last, sizeof last);
   look(lower, sizeof lower);
}

int main(void) {
   work(0);
   work(1);
}
