// expect: clean
// levels: Os
// defaults: debian
// The first branch clears a compound literal in the place of the second branch's shorter array,
// and then jumps into that branch to use it.
#include "test.h"

static long total;
const char *volatile shown;

NOINLINE void look(const char *text) { total += (long)strlen(text); }

NOINLINE char *fill(char *to, int size) {
   memset(to, 'x', size);
   to[size - 1] = 0;
   return to;
}

NOINLINE void work(int way) {
   for (int i = 0; i < way % 4; i++) {
      char outer[24] = "seven..";
      if (way & 1) {
         char longer[40] = "seven..";
         shown = outer;
         if (way & 8)
            look(longer);
         look(fill((char[36]){0}, 36));
      } else {
         char shorter[33];
         fill(shorter, 33);
         look(shorter);
         look(fill((char[36]){0}, 36));
      }
   }
   shown = NULL;
}

int main(void) {
   for (int way = 0; way < opaque(4); way++)
      work(way);
   printf("%ld\n", total);
}
