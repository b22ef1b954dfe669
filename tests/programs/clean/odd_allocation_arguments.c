// expect: clean
// levels: O0
// cflags: -fno-builtin
/* C libraries differ in what they refuse and in what they leave in errno, so this prints it all for
   comparison with a native run. */
#include "test.h"

#include <malloc.h>

enum { UNTOUCHED = 1000 };

static void show(const char *call, size_t alignment, size_t size, void *block, int result) {
   /* A call that succeeds may leave anything in errno. */
   printf("%s %zu %zu: %s, %d, errno %d\n", call, alignment, size, block ? "block" : "null", result,
          block ? 0 : errno);
   free(block);
   errno = UNTOUCHED;
}

int main(void) {
   const size_t alignments[] = {0,  1,    3,         4,         8,         12,
                                24, 4096, 1UL << 50, 3UL << 50, 1UL << 63, (1UL << 63) + 8};
   const size_t sizes[] = {0, 5, 4096, 1UL << 50};
   errno = UNTOUCHED;
   for (size_t which = 0; which < sizeof sizes / sizeof *sizes; which++) {
      size_t size = sizes[which];
      for (size_t index = 0; index < sizeof alignments / sizeof *alignments; index++) {
         size_t alignment = alignments[index];
         show("aligned_alloc", alignment, size, aligned_alloc(alignment, size), 0);
         show("memalign", alignment, size, memalign(alignment, size), 0);
         void *block = NULL;
         int result = posix_memalign(&block, alignment, size);
         show("posix_memalign", alignment, size, block, result);
      }
      show("valloc", 0, size, valloc(size), 0);
      show("calloc", 0, size, calloc(size, size), 0);
      show("realloc of NULL", 0, size, realloc(hide(NULL), size), 0);
   }
   show("realloc", 0, 0, realloc(hide(malloc(8)), opaque(0)), 0);
   show("reallocarray", 0, 0, reallocarray(hide(malloc(8)), 4, opaque(0)), 0);
}
