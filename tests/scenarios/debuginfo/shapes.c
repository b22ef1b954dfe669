/* Variables of each kind that the layout helper must find, or must leave out. */
#include "test.h"

/* Only the addresses are used. */
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"

struct Triple {
   char bytes[3];
};

int global_row[10];
__thread long first_of_thread[2] = {1}, second_of_thread[3];

static inline __attribute__((always_inline)) void inlined(void) {
   short in_inlined[7];
   keep(in_inlined);
}

NOINLINE static void plain(long by_value) {
   static char counted[5];
   char matrix[200][3];
   _Atomic struct Triple atomic;
   keep(&by_value), keep(counted), keep(matrix), keep(&atomic);
   if (opaque(1)) {
      int nested[4];
      keep(nested);
   }
   inlined();
}

NOINLINE static void dynamic(int length) {
   char sized_late[length];
   keep(sized_late);
}

NOINLINE static void realigned(void) {
   _Alignas(64) char aligned[64];
   keep(aligned);
}

void discarded(void);
void discarded(void) {
   char never_linked[9];
   keep(never_linked);
}

int main(void) {
   keep(global_row), keep(first_of_thread), keep(second_of_thread);
   plain(opaque(1));
   dynamic((int)opaque(8));
   realigned();
}
