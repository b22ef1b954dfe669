// expect: clean
#include "test.h"

#include <malloc.h>

/* Through a volatile pointer, because Clang believes that malloc leaves errno alone. */
#define REFUSED(call) (*error = 0, hide(call) == NULL && *error == ENOMEM)

int main(void) {
   volatile int *error = &errno;
   char *block = hide(strdup("kept"));
   const size_t sizes[] = {(size_t)1 << 50, PTRDIFF_MAX - 4096, PTRDIFF_MAX};
   for (int i = 0; i < 3; i++) {
      size_t size = opaque((long)sizes[i]);
      void *aligned = NULL;
      REQUIRE(REFUSED(malloc(size)));
      REQUIRE(REFUSED(calloc(1, size)));
      REQUIRE(REFUSED(calloc(size, size)));
      REQUIRE(REFUSED(realloc(hide(block), size)));
      REQUIRE(REFUSED(reallocarray(hide(block), size, 1 << 20)));
      REQUIRE(REFUSED(memalign(64, size)));
      REQUIRE(REFUSED(valloc(size)));
      REQUIRE(posix_memalign(hide(&aligned), 64, size) == ENOMEM && !aligned);
   }
   REQUIRE(posix_memalign(hide(&block), opaque(24), 8) == EINVAL);
   puts(block);
   free(block);
}
