// expect: Invalid write of size 1
// levels: O2
// says: It lands 0 bytes inside another block of size 8
/* Private memory between two shared mappings keeps its marks. */
#include "test.h"

#include <sys/mman.h>

#define PAGE 4096L

int main(void) {
   int access = PROT_READ | PROT_WRITE;
   int file = memfd_create("shared", 0);
   char *pages = mmap(NULL, 3 * PAGE, access, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   for (char *page = pages; page <= pages + 2 * PAGE; page += 2 * PAGE)
      REQUIRE(mmap(page, PAGE, access, MAP_SHARED | MAP_FIXED, file, 0) == page);
   char *volatile *slot = hide(pages + PAGE);
   char *block = malloc(8);
   char *other = malloc(8);
   *slot = block;
   (*slot)[(long)(unmarked((uintptr_t)other) - unmarked((uintptr_t)block))] = 1; /* BAD */
   keep(other);
   free(block);
   free(other);
}
