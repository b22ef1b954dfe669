// expect: clean
// needs: mapping-with-holes gcc O2
#include "mapping.h"

int main(void) {
   char *start = map(64 * PAGE);
   munmap(start, PAGE);
   munmap(start + 32 * PAGE, 32 * PAGE);
   for (long page = 2; page < 30; page += 2)
      munmap(start + page * PAGE, PAGE);
   /* Often enough that the window stops moving. */
   for (int round = 0; round < 200; round++)
      for (long page = 1; page < 30; page += 2)
         start[opaque(page * PAGE)]++;
   char *hole = map_with(start + 2 * PAGE, PAGE, MAP_FIXED);
   memset(hide(start + PAGE), 1, 3 * PAGE);
   hole[-1] = hole[PAGE] = 2;
   char *tail = start + 29 * PAGE;
   if (mremap(tail, 3 * PAGE, 5 * PAGE, 0) == tail)
      start[34 * PAGE - 1] = 3;
   REQUIRE(mremap(tail, 3 * PAGE, PAGE, 0) == tail);
   printf("%d %d\n", start[PAGE], tail[0]);

   /* The rest of the last page is the program's. */
   char *odd = map(10);
   odd[opaque(PAGE - 1)] = 1;
   keep(odd);
}
