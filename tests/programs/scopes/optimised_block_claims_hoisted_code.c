// expect: clean
// levels: O2
// defaults: debian
// DWARF counts hoisted code to the block of `last`, so both ways to the merged call seem to come
// from that block.
#include "test.h"

static long total;

NOINLINE void look(const char *text) { total += (long)strlen(text); }

NOINLINE char *fill(char *to, int size) {
   memset(to, 'x', size);
   to[size - 1] = 0;
   return to;
}

struct Request {
   const char *text;
};

NOINLINE void serve(const struct Request *request) { look(request->text); }

#define SERVE(what)                                                                                \
   do {                                                                                            \
      request.text = (what);                                                                       \
      serve(&request);                                                                             \
   } while (0)

NOINLINE void work(const char *other, int way) {
   struct Request request = {other};
   for (int i = 0; i < way % 4; i++) {
      if (way % 3 == 1 && !(way & 2)) {
         char early[8] = "seven..";
         SERVE(early);
      }
   }
   look(fill((char[36]){0}, 36));
   if (way & 2) {
      char last[24];
      fill(last, 24);
      SERVE(last);
      {
         char more[40];
         look(fill(more, 40));
      }
      return;
   }
   SERVE(other);
   {
      char more[40];
      look(fill(more, 40));
   }
}

int main(void) {
   for (int way = 0; way < opaque(8); way++)
      work(hide("other"), way);
   printf("%ld\n", total);
}
