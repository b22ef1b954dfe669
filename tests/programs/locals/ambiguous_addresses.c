// One constant as the end of an array and the start of the next; bases moved out of their arrays.
// expect: clean
// levels: O0 O1 O2 O3 Os
#include "test.h"

#include <alloca.h>
#include <stdarg.h>

typedef struct {
   long key, value;
} Pair;

static NOINLINE long last_of(const long *end) { return end[-1]; }
static NOINLINE long ends_of(const long *end, const long *start) { return end[-1] + start[0]; }
/* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.UndefReturn): it does not know opaque(2). */
static NOINLINE long value_of(const Pair *pair) { return pair->value; }

static NOINLINE long add_arguments(int count, ...) {
   va_list arguments;
   long total = 0;
   va_start(arguments, count);
   while (count--)
      total += va_arg(arguments, long);
   va_end(arguments);
   return total;
}

static NOINLINE long add_dynamic(long count) {
   long total = 0;
   for (long size = 1; size < count; size += 3000) {
      char line[size];
      char *small = alloca(24);
      memset(line, 1, size);
      memset(small, 2, 24);
      total += ((char *)hide(line))[size - 1] + ((char *)hide(small))[23];
   }
   return total;
}

int main(void) {
   long one[4] = {1, 2, 3, 4};
   long two[4] = {5, 6, 7, 8};
   Pair pairs[2] = {{1, 2}, {3, 4}};
   Pair more[2] = {{5, 6}, {7, 8}};
   long total = add_arguments(8, 1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L) + add_dynamic(opaque(10000));
   for (long index = 1; index <= opaque(2); index++) {
      total += ends_of(one + 4, two) + ends_of(two + 4, one) + last_of(one + 4) + last_of(two + 4);
      total += value_of(&pairs[index - 1]) + value_of(&more[index - 1]) + more[2 - index].key;
   }
   printf("%ld\n", total + *(one + 4 - opaque(1)) + *(two + 4 - opaque(4)));
}
