// expect: clean
#include "test.h"

#include "taintcheck.h"

#include <type_traits>

struct Incomplete;

int main() {
   const int numbers[4] = {1, 2, 3, 4};
   Incomplete *handle = nullptr;
   void *untyped = nullptr;
   static_assert(std::is_same_v<decltype(TAINTCHECK_UNMARK(numbers)), const int *>);
   REQUIRE(TAINTCHECK_REMARK(handle) == nullptr && TAINTCHECK_UNMARK(untyped) == nullptr);

   const int *next = numbers;
   REQUIRE(*TAINTCHECK_REMARK(next++) == 1 && next == numbers + 1);
   REQUIRE(TAINTCHECK_CAN_REACH(numbers, sizeof numbers));
   return 0;
}
