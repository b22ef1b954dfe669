// expect: clean
// Clang gives the arguments of the second guard no source position. They follow the code of the
// last block, so DWARF has them outside the block of `watched`.
#include "test.h"

struct Guard {
   const int *watched;
   NOINLINE explicit Guard(const int *value) : watched(value) {}
   ~Guard() { use(*watched); }
};

static NOINLINE void may_throw(int way) {
   if (way == 2)
      throw way;
}

static NOINLINE void work(int way) {
   int outer = way;
   {
      int watched = way;
      Guard first(&watched);
      try {
         if (way) {
            Guard inner(&watched);
            may_throw(way);
         }
         Guard second(&outer);
      } catch (int) {
         keep(&watched);
      }
   }
   try {
      int last = way;
      Guard third(&last);
      may_throw(0);
   } catch (int) {
      keep(&outer);
   }
}

int main() {
   for (int way = 0; way < 3; way++)
      work(way);
}
