// expect: clean
// compilers: gcc
// levels: O0
// needs: optimised-container gcc O0
#include "test.h"

#include <vector>

struct Open : std::vector<int> {
   // What an optimiser makes of insert(end(), 7): it builds through the iterator, and counts later.
   // NOLINTNEXTLINE(clang-diagnostic-unknown-attributes): it is built with GCC alone
   __attribute__((optimize("O2"), noinline)) void append_at(int *place) {
      *place = 7;
      _M_impl._M_finish = place + 1;
   }
};

int main() {
   Open numbers;
   numbers.reserve(4);
   numbers.append_at(numbers.data());
   printf("%d\n", numbers.back());
}
