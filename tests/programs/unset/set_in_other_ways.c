// expect: clean
// Bytewise, by the kernel, by a bit-field's mask, and read but not followed.
#include "test.h"

static int target;

int main(void) {
   int *source = &target, *local[3], **block = hide(malloc(3 * sizeof *block)), ends[2];
   int **places[] = {local, block};
   REQUIRE(pipe(ends) == 0);
   for (int index = 0; index < 2; index++) {
      int **place = hide(places[index]);
      for (size_t at = 0; at < sizeof source; at++)
         ((volatile char *)place)[at] = ((char *)&source)[at];
      REQUIRE(write(ends[1], &source, 8) == 8 && read(ends[0], place + 1, 8) == 8);
      uintptr_t *word = hide(place + 2);
      use(*word == 1);
      *word = (*word & opaque(0)) | (uintptr_t)source;
      *place[0] += *place[1] + **(int **)hide(word);
   }
   free(block);
}
