// expect: clean
// levels: O0
// says: [1-9][\d,]* traces made
// says: ^\S+ taintcheck: +[\d,]{1,7} areas made for locals
// flags: --stats=yes
#include "hot.h"

#include <algorithm>
#include <vector>

int main() {
   std::vector<long> numbers(ROUNDS / 100);
   long found = 0;
   for (long round = 0; round < 200; round++)
      found += std::find(numbers.begin(), numbers.end(), 1) - numbers.begin();
   printf("%ld\n", found);
}
