// expect: clean
// needs: borrowed-mark gcc O0
// needs: borrowed-dead-mark gcc O0
// needs: moved-after-realloc gcc O0
// A distance that has lost a mark leaves a pointer with the mark of some other area.
#include "test.h"

#include <sys/mman.h>

static NOINLINE void reach_by_distance(char *mapping, int frees) {
   char *block = malloc(8);
   /* The distance has the block's mark, since its other end has none to take away. */
   ptrdiff_t zero = block + (ptrdiff_t)unmarked(-(uintptr_t)block) - (char *)hide(NULL);
   if (frees)
      free(hide(block));
   *(volatile char *)(mapping + zero) = 1;
   if (!frees)
      free(block);
}

static NOINLINE void move_after_realloc(void) {
   char *text = strdup("first second");
   char *word = hide(text + 6);
   uintptr_t old = (uintptr_t)hide(text);
   text = realloc(text, 200);
   word += (int)opaque((long)((uintptr_t)text - old));
   puts(word);
   free(text);
}

int main(void) {
   char *mapping = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   mapping = (char *)unmarked((uintptr_t)mapping); // NOLINT(performance-no-int-to-ptr)
   reach_by_distance(mapping, 0);
   reach_by_distance(mapping, 1);
   move_after_realloc();
}
