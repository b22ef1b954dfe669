// expect: clean
// levels: O2
// VEX must not fetch the mark of the first difference after it has worked out the second.
#include "test.h"

static NOINLINE void set_both(const char *base, char *one, char *other, char *at,
                              void (*then)(long, long, long)) {
   ptrdiff_t first = one - base, second = other - base;
   char value = *at;
   at[first] = value;
   at[second] = value;
   then(0, 0, 0);
}

static void finish(long one, long two, long three) { use(one + two + three); }

int main(void) {
   void (*volatile call)(const char *, char *, char *, char *, void (*)(long, long, long)) =
      set_both;
   char *rows[] = {calloc(4, 1), calloc(4, 1), calloc(4, 1)};
   call(rows[0], rows[1], rows[2], rows[0] + 2, finish);
}
