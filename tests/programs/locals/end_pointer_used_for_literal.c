// expect: clean
// GCC passes the loop's end pointer as the address of the literal. DWARF has only one variable.
#include "test.h"

static unsigned sum;

__attribute__((noinline, weak)) void look(const void *start, size_t size) {
   for (size_t i = 0; i < size; i++)
      sum += ((const volatile char *)start)[i];
}

__attribute__((noinline, weak)) void fill(void *start, size_t size) { memset(start, 1, size); }

__attribute__((noinline, weak)) void work(void) {
   struct {
      short halves[2];
   } walked;
   fill(&walked, sizeof walked);
   for (size_t i = 0; i < sizeof walked; i++)
      sum += ((volatile char *)&walked)[i];
   look((int[2]){[1] = (int)sum}, sizeof(int[2]));
}

int main(void) { work(); }
