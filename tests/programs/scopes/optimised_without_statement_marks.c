// expect: clean
// compilers: gcc
// levels: O2 Os
// cflags: -flto
// At link time GCC leaves out the marks that would show the merged call's other source.
#include "test.h"

static long total;
static const char *noted;

static NOINLINE void flush(void) { total += (long)strlen(noted); }
static NOINLINE void note(char *text) { noted = memcpy(text, "noted", sizeof "noted"); }

static NOINLINE void work(long way) {
   if (way % 3 == 1) {
      char own[8];
      note(own);
      flush();
   } else {
      noted = "other";
      flush();
   }
   use(way);
   noted = NULL;
}

int main(void) {
   for (long way = 0; way < opaque(3); way++)
      work(way);
   printf("%ld\n", total);
}
