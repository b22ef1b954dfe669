// expect: clean
#include "mapping.h"

/* More than are kept apart, and than Valgrind could keep apart. */
enum { MAPPINGS = 20000 };

int main(void) {
   char *run = map(PAGE);
   long length = PAGE;
   for (int count = 1; count < MAPPINGS; count++) {
      char *next = map(PAGE);
      if (distance(run, next) == length) {
         length += PAGE;
      } else if (distance(next, run) == PAGE) {
         run = next;
         length += PAGE;
      } else {
         run = next;
         length = PAGE;
      }
      if (count % 16 == 0)
         run[0] = run[length - 1] = 1;
   }
   keep(run);
}
