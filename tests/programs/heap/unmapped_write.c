// expect: Invalid write of size 1
// says: Process terminating with default action of signal 11
// status: 139
#include "test.h"

#include <sys/mman.h>

int main(void) {
   char *page = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   REQUIRE(munmap(page, 4096) == 0);
   *(volatile char *)hide(page) = 1; /* BAD */
}
