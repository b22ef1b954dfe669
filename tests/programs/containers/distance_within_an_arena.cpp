// expect: clean
// levels: O0
// defaults: debian ubuntu
// needs: beyond-buffer gcc O0
#include "test.h"

#include <memory_resource>
#include <vector>

int main() {
   std::pmr::monotonic_buffer_resource arena(4096);
   std::pmr::vector<int> from(4, 1, &arena), to(4, 2, &arena);
   const int *source = from.data();
   use(&from[from.size()] - source);
   printf("%d\n", source[to.data() - from.data()]);
}
