// expect: Invalid read of size 4
// says: Its function has returned
// says: still held 8 bytes inside a block of size 16 alloc'd\n.*operator new
// says: still held in handler.step \(local variable in main
// levels: O0
#include "test.h"

#include <vector>

static NOINLINE int *next_step() {
   int step = 1;
   return static_cast<int *>(hide(&step));
}

int main() {
   std::vector<int *> steps(2);
   steps[1] = next_step();
   auto handler = [unused = 0L, step = steps[1]] { return *step + unused; }; /* BAD */
   return use(handler());
}
