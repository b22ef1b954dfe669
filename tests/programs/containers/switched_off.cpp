// expect: clean
// levels: O0
// defaults: debian ubuntu
// flags: --check-containers=no
#include "test.h"

#include <vector>

int main() {
   std::vector<int> numbers{1, 2};
   numbers.pop_back();
   return use(numbers[opaque(1)]);
}
