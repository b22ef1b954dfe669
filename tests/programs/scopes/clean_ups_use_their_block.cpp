// expect: clean
// Destructors run after the block's code, and follow pointers into it.
#include "test.h"

#include <new>
#include <string>

struct Guard {
   const int *watched;
   ~Guard() { use(*watched); }
};

static NOINLINE void work(int way) {
   for (int round = 0; round < 3; round++) {
      int count = round;
      Guard named{&count};
      const Guard &extended = Guard{&count};
      keep(&extended);
      std::string text = "ab", *pointer = &text;
      text.~basic_string();
      new (&text) std::string("cd");
      use(pointer->at(1));
      if (way == round)
         continue;
      if (way == 3)
         throw round;
   }
}

int main() {
   for (int way = 0; way < 5; way++) {
      try {
         work(way);
      } catch (int round) {
         printf("%d\n", round);
      }
   }
}
