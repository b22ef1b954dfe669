// expect: clean
// levels: O0
// The scan starts from the frame pointer, and meets a variable that has not been set yet.
#include "test.h"

static long *object;

static NOINLINE void scan(long **from, long **to) {
   for (; from < to; from++)
      if (*from == object)
         ++**from;
}

static NOINLINE void work(int collects) {
   long *later[2];
   if (collects)
      scan((long **)__builtin_frame_address(0) - 4, __builtin_frame_address(0));
   later[0] = later[1] = object;
   use(*later[0]);
}

int main(void) {
   object = calloc(1, sizeof *object);
   work(0);
   work(1);
   REQUIRE(*object == 2);
}
