// expect: clean
// GCC counts the set-up of an inlined function to the block before it, whose variable has the same
// place as the argument or the result.
#include "test.h"

#include <string>

#define INLINED static inline __attribute__((always_inline))

INLINED std::string made_in_place(int size) {
   std::string made(size, 'y');
   keep(&made);
   return made;
}

INLINED void fill(char *bytes, size_t size) { memset(bytes, 1, size); }

static NOINLINE void for_result(int way) {
   if (way) {
      {
         std::string before = "ab";
         keep(&before);
      }
      std::string result = made_in_place(4);
      use(result.at(3));
   }
}

static NOINLINE void for_argument(int way) {
   {
      char before[32] = {};
      keep(before);
   }
   {
      char argument[32];
      fill(argument, sizeof argument);
      use(way);
      keep(argument);
   }
}

int main() {
   for_result(1);
   for_argument(1);
}
