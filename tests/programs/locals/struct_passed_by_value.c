// expect: Invalid read of size 8
// says: 0 bytes after parameter "row" of size 48 in sum
#include "test.h"

typedef struct {
   long cells[6];
} Row;

static NOINLINE long add_up(const volatile long *cells, long count) {
   long total = 0;
   while (count--)
      total += *cells++; /* BAD */
   return total;
}

NOINLINE long sum(Row row, long count);
long sum(Row row, long count) { return add_up(row.cells, count) + 1; }

int main(void) { return use(sum((Row){{1}}, opaque(7))); }
