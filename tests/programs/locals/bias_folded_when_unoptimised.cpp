// expect: clean
// linkings: static
// levels: O0
// cflags: -fno-pie -no-pie
/* In each function, Clang's address of `middle` less the bias is exactly that of a neighbour. */
#include "test.h"

#include <cstddef>

namespace {
struct Guard {
   ~Guard() { keep(this); }
};
struct Point {
   long x, y, z;
};
thread_local long thread_first[4], thread_middle[4], thread_last[4];
long global_first[4], global_middle[4], global_last[4];

void may_throw(long value) {
   if (value == 99)
      throw value;
}

#define NEIGHBOURS(type, count)                                                                    \
   type first[count] = {}, middle[count] = {}, last[count] = {};                                   \
   keep(first);                                                                                    \
   keep(last)

void before_a_call_that_may_throw(size_t index) {
   Guard guard;
   NEIGHBOURS(long, 4);
   may_throw(middle[index - 4]);
}

void before_a_switch(size_t index) {
   NEIGHBOURS(long, 4);
   switch (middle[index - 4]) {
   case 0:
      break;
   case 1:
      keep(first);
      break;
   default:
      REQUIRE(false);
   }
}

void beside_a_thread_local(size_t index) {
   NEIGHBOURS(long, 4);
   thread_first[0] = middle[index - 4];
}

long double beside_x87_code(size_t index, long double factor) {
   NEIGHBOURS(long, 4);
   return factor * middle[index - 4];
}

void in_structs(size_t index) {
   Guard guard;
   NEIGHBOURS(Point, 2);
   may_throw(middle[index - 2].x);
}

void from_the_end(long index) {
   NEIGHBOURS(long, 4);
   middle[index + 4] = 1;
   keep(middle);
}

void onto_its_own_index() {
   long middle[4] = {};
   size_t index = opaque(1);
   long *element = &middle[index - 1];
   *element = thread_first[0];
}

void in_thread_locals_and_globals(size_t index) {
   keep(thread_last);
   keep(global_first);
   keep(global_last);
   global_middle[index - 4] = 1;
   thread_middle[index - 4] = 1;
   long *element = &thread_middle[index - 4];
   REQUIRE(*element == 1);
}
} // namespace

int main() try {
   before_a_call_that_may_throw(5);
   before_a_switch(5);
   beside_a_thread_local(5);
   beside_x87_code(5, 2);
   in_structs(3);
   from_the_end(-1);
   onto_its_own_index();
   in_thread_locals_and_globals(5);
} catch (long) {
   return 1;
}
