// expect: clean
// linkings: static static-pie
#include "test.h"

#include <malloc.h>

static void fill_and_free(void *block, size_t size, size_t alignment) {
   REQUIRE(block && (uintptr_t)hide(block) % alignment == 0);
   REQUIRE(malloc_usable_size(block) >= size);
   memset(block, 0x5a, malloc_usable_size(block));
   free(hide(block));
}

static void check_calloc_clears(size_t size) {
   char *block = hide(calloc(1, size));
   for (size_t i = 0; i < size; i += 1 + i / 64)
      REQUIRE(block[i] == 0);
   fill_and_free(block, size, 16);
}

static void check_realloc_keeps_contents(void) {
   unsigned char *block = NULL;
   size_t filled = 0;
   for (size_t size = 1; size < 1 << 20; size += size / 2 + 1) {
      block = hide(realloc(block, size));
      for (; filled < size; filled++)
         block[filled] = filled % 251;
   }
   for (size_t size = filled; size; size /= 3) {
      block = hide(realloc(block, size));
      REQUIRE(block[size - 1] == (size - 1) % 251);
   }
   REQUIRE(hide(realloc(block, opaque(0))) == NULL);
}

int main(void) {
   for (size_t size = 1; size < 3 << 20; size += size / 3 + 1) {
      fill_and_free(malloc(size), size, 16);
      check_calloc_clears(size);
   }
   for (size_t alignment = 8; alignment <= 1 << 22; alignment *= 2) {
      void *block = NULL;
      REQUIRE(posix_memalign(&block, alignment, 100) == 0);
      fill_and_free(block, 100, alignment);
      fill_and_free(memalign(alignment, 3), 3, alignment);
      fill_and_free(aligned_alloc(alignment, alignment), alignment, alignment);
   }
   fill_and_free(valloc(10), 10, 4096);
   fill_and_free(pvalloc(10), 4096, 4096);
   check_realloc_keeps_contents();
   free(hide(NULL));
   REQUIRE(malloc_usable_size(NULL) == 0);
   REQUIRE(hide(malloc(opaque(0))) != hide(malloc(opaque(0))));
}
