// Faults within a vector's block, and between mappings.
#include "test.h"

#include <sys/mman.h>
#include <vector>

static char *map_page() {
   return static_cast<char *>(mmap(nullptr, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
}

int main() {
   std::vector<int> numbers(8);
   numbers.pop_back();
   use(numbers[opaque(7)]);
   char *old = map_page();
   munmap(old, 4096);
   char *one = map_page(), *other = map_page();
   use(*old);
   use(one[static_cast<long>(unmarked(other - one))]);
}
