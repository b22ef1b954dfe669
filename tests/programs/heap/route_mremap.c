// expect: Invalid write of size 1
// errors: 1
#include "route.h"

#include <sys/mman.h>

static void **map(size_t size) {
   return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

int main(void) {
   void **before = map(8192), **after = map(1 << 20);
   before[600] = stale_pointer();
   REQUIRE(mremap(before, 8192, 1 << 20, MREMAP_MAYMOVE | MREMAP_FIXED, after) == after);
   write_through(after[600]); /* BAD */
   return use(0);
}
