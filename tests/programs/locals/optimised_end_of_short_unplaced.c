// expect: clean
// levels: Os O2
// compilers: clang
// The end of a short array that DWARF omits is the start of the next variable.
// Current GCC loses such arrays by itself.
#include "test.h"

#ifdef __clang__
#define UNPLACED __attribute__((nodebug))
#else
#define UNPLACED
#endif

static NOINLINE void clear_down(volatile char *next, long count) {
   while (count--)
      *--next = 0;
}

NOINLINE void under_the_lowest(long count) {
   char named[12];
   UNPLACED char walked[12];
   keep(named);
   keep(walked);
   clear_down(walked + sizeof walked, count);
   keep(named);
}

NOINLINE void between_two(long count) {
   char named[12];
   UNPLACED char walked[12];
   char lowest[4];
   keep(lowest);
   keep(named);
   keep(walked);
   clear_down(walked + sizeof walked, count);
   keep(named);
}

int main(void) {
   under_the_lowest(opaque(12));
   between_two(opaque(12));
}
