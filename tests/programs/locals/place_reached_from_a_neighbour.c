// GCC clears the literal's end through the register that holds the next variable's address.
// expect: clean
// needs: constant-step gcc O3
// levels: O3
// cflags: -fno-omit-frame-pointer -fstack-protector-strong
#include "test.h"

typedef struct {
   int numbers[26];
} Literal;

__attribute__((weak)) void look(const void *start, long size) {
   for (long index = 0; index < size; index++)
      // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): the values do not matter
      use(((const volatile char *)start)[index]);
}

static NOINLINE void work(int rounds) {
   long last[12];
   for (int round = 0; round < rounds; round++) {
      char text[107];
      look(text, sizeof text);
      look(&(Literal){{1}}, sizeof(Literal));
   }
   if (rounds & 1) {
      char other[88];
      look(other, sizeof other);
   } else {
      look(last, sizeof last);
   }
}

int main(void) { work((int)opaque(2)); }
