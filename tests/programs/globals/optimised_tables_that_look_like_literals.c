// expect: clean
// levels: O2
// Clang gives these tables no symbols, and the code names their rows too.
#include "test.h"

static NOINLINE void look(const void *table, long size) {
   for (long index = 0; index < size; index++)
      use(((const volatile char *)table)[index]);
}

int main(void) {
   const char days[][4] = {"Mon", "Tue", "Wed"};
   const char colours[][8] = {"red", "green", "blue"};
   const int letters[] = {'A', 0, 'B', 'C', 0, 'D'};
   look(days[1], 4), look(days[2], 4), look(days, sizeof days);
   look(colours[1], 8), look(colours[2], 8), look(colours, sizeof colours);
   look(letters + 2, 4), look(letters + 5, 4), look(letters, sizeof letters);
}
