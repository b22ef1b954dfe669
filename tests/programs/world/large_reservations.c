// expect: Invalid write of size 1
// says: 0 bytes after a block of size 8
// errors: 1
// levels: O0
// Databases and WebAssembly engines reserve far more than Valgrind's own 128 GB.
#include "test.h"

#include <sys/mman.h>

static char **reserve(size_t size) {
   int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
   char **start = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, -1, 0);
   REQUIRE(start != MAP_FAILED);
   return start;
}

int main(void) {
   const size_t gigabyte = 1UL << 30;
   char **table = reserve(100 * gigabyte);
   table[gigabyte] = malloc(8);
   for (int count = 0; count < 100; count++)
      *reserve(8 * gigabyte) = NULL;
   table = mremap(table, 100 * gigabyte, 1000 * gigabyte, MREMAP_MAYMOVE);
   REQUIRE(table != MAP_FAILED);
   table[gigabyte][opaque(8)] = 0; /* BAD */
}
