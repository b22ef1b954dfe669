// expect: clean
// Clang gives `&outer` no source position. It follows the clean-up for an exception, so DWARF has
// it outside the block of `watched`.
#include "test.h"

static void look(const int **value) { use(**value); }

static NOINLINE void may_throw(int way) {
   if (way == 2)
      throw way;
}

static NOINLINE void work(int way) {
   int outer = way;
   try {
      int watched = way;
      const int *first __attribute__((cleanup(look))) = &watched;
      keep(&first);
      if (way) {
         int inner = way;
         keep(&inner);
         may_throw(way);
      }
      const int *second __attribute__((cleanup(look))) = &outer;
      keep(&second);
   } catch (int) {
      keep(&outer);
   }
}

int main() {
   for (int way = 0; way < 3; way++)
      work(way);
}
