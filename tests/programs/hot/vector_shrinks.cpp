// expect: Invalid read of size 8
// says: std::vector<long
// errors: 1
// levels: O0
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

#include <vector>

int main() {
   std::vector<long> numbers(4);
   for (long round = 0; round < ROUNDS / 2; round++) {
      if (round == ROUNDS / 2 - 1)
         numbers.pop_back();
      use(numbers[3]); /* BAD */
   }
}
