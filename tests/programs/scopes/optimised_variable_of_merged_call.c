// expect: clean
// levels: O2 Os
// Clang merges the two inlined calls, and DWARF then omits their array, which shares the place of a
// shorter variable. Clang 14 omits the calls too.
#include "test.h"

struct Request {
   const char *text;
};

static long total;

static NOINLINE void look(const char *text) { total += (long)strlen(hide(text)); }
static NOINLINE void serve(const struct Request *request) { keep(request); }

static NOINLINE void fill(char *to, long size) {
   memset(to, 'x', size - 1);
   to[size - 1] = 0;
}

static inline __attribute__((always_inline)) void greet(long size) {
   char own[12];
   fill(own, size);
   look(own);
}

NOINLINE void work(const char *text, long way, long size) {
   struct Request request;
   if (way) {
      total *= 3;
      greet(size);
   } else {
      look(text);
      greet(size);
   }
   request.text = text;
   serve(&request);
}

int main(void) {
   for (long way = 0; way < opaque(2); way++)
      work("text", way, opaque(12));
   printf("%ld\n", total);
}
