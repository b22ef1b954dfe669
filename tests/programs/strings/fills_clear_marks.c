// expect: clean
// cflags: -fno-builtin
/* A mark left under the zeros would pass to the sum, and spoil it. */
#include "test.h"

int main(void) {
   char *dead = malloc(8), *live = malloc(8);
   char number[32];
   snprintf(number, sizeof number, "%lu", (unsigned long)live);
   uintptr_t unmarked = strtoul(number, NULL, 10);
   uintptr_t slots[3] = {(uintptr_t)dead, (uintptr_t)dead, (uintptr_t)dead}, zero = 0;
   keep(slots);
   free(dead);

   memset(&slots[0], 0, opaque(sizeof *slots));
   strncpy((char *)&slots[1], "", opaque(sizeof *slots));
   memcpy(&slots[2], &zero, opaque(sizeof *slots));
   for (int i = 0; i < 3; i++)
      *(volatile char *)(unmarked + slots[i]) = 1;
   free(live);
}
