// expect: clean
// cflags: -fstack-clash-protection
#include "test.h"

static NOINLINE void fill(char *start, long size) {
   for (long index = 0; index < size; index++)
      ((volatile char *)start)[index] = 1;
}

/* Clang probes a frame in one of three ways, by its size. */
#define FRAME(name, size, alignment)                                                               \
   static NOINLINE void name(void) {                                                               \
      _Alignas(alignment) char first[size];                                                        \
      char second[192], third[64];                                                                 \
      fill(hide(first), opaque(sizeof first));                                                     \
      fill(hide(second), opaque(sizeof second));                                                   \
      fill(hide(third), opaque(sizeof third));                                                     \
   }

FRAME(one_probe, 3968, 32)
FRAME(row_of_probes, 9024, 64)
FRAME(loop_of_probes, 90112, 64)
FRAME(half_a_page_apart, 10240, 2048)

int main(void) {
   one_probe();
   row_of_probes();
   loop_of_probes();
   half_a_page_apart();
}
