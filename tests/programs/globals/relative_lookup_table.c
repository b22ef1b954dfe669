// Clang turns both tables into 32-bit distances from the table's own address.
// expect: Invalid read of size 4
// needs: relative-table clang O2
// errors: 1
// says: 0 bytes after global variable "prices" of size 12
#include "test.h"

static const short odd[] = {1, 3, 5}, even[] = {2, 4, 6}, prime[] = {2, 3, 5};
static const short *const series[] = {odd, even, prime};
static const int prices[] = {100, 200, 300};

static NOINLINE const char *name_of(long day) {
   static const char *const names[] = {"Monday", "Tuesday", "Wednesday"};
   return names[day];
}

int main(void) {
   for (long index = 0; index < opaque(3); index++)
      printf("%s %d\n", name_of(opaque(index)), series[opaque(index)][opaque(2)]);
   const volatile int *price = hide(prices);
   use(price[0]);
   return use(price[3]); /* BAD */
}
