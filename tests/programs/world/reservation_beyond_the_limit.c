// expect: clean
// says: ^Note: a mapping of 8,796,093,022,208 bytes at 0x0 was refused.* below 4 TB
// never: (?s)Note:.*Note:
// levels: O0
#include "test.h"

#include <sys/mman.h>

int main(void) {
   size_t size = 1UL << 43;
   while (mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED) {
      REQUIRE(errno == ENOMEM);
      size /= 2;
   }
   REQUIRE(size >= 1UL << 41);
}
