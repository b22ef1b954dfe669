// Each temporary is a little longer than the variable whose place it may take.
// expect: clean
// needs: longer-temporary gcc Os
// levels: O0 O2 Os
// cflags: -fstack-protector-strong
#include "test.h"

typedef struct {
   long words[11];
} Result;

static NOINLINE void read_all(const void *start, long size) {
   for (long index = 0; index < opaque(size); index++)
      // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): the values do not matter
      use(((const volatile char *)start)[index]);
}

static NOINLINE void fill(void *start, long size) { memset(start, 1, opaque(size)); }

static NOINLINE void short_literal(long way) {
   int numbers[9];
   if (way) {
      read_all((int[11]){1, [10] = 2}, 11 * sizeof(int));
   } else {
      fill(numbers, sizeof numbers);
      keep(numbers);
   }
}

static NOINLINE void long_literal(long way) {
   char text[290];
   if (way) {
      read_all((char[302]){0}, 302);
   } else {
      fill(text, sizeof text);
      keep(text);
   }
}

static NOINLINE Result make(void) {
   Result made;
   fill(&made, sizeof made);
   return made;
}

static NOINLINE void result(long way) {
   int numbers[21];
   if (way) {
      read_all(make().words, sizeof(Result));
   } else {
      fill(numbers, sizeof numbers);
      keep(numbers);
   }
}

int main(void) {
   for (long way = 0; way < opaque(2); way++) {
      short_literal(way);
      long_literal(way);
      result(way);
   }
}
