// expect: clean
// levels: O2
// defaults: debian
// cflags: -fno-pie -no-pie
// linkings: none
// After passing a struct, GCC restores RSP from a register. The next result takes `earlier`'s slot.
#include "test.h"

static unsigned total;

NOINLINE void fill(void *start, size_t size) {
   for (size_t i = 0; i < size; i++)
      ((volatile char *)start)[i] = (char)i;
}

NOINLINE void look(const void *start, size_t size) {
   for (size_t i = 0; i < size; i++)
      // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): it follows only four rounds
      total += ((const volatile char *)start)[i];
}

typedef struct {
   short items[147];
} Shorter;
typedef struct {
   short items[158];
} Longer;

NOINLINE Shorter make_shorter(void) {
   Shorter made;
   fill(&made, sizeof made);
   return made;
}

NOINLINE Longer make_longer(void) {
   Longer made;
   fill(&made, sizeof made);
   return made;
}

NOINLINE void take(Shorter given) { look(&given, sizeof given); }

NOINLINE void work(int rounds) {
   look((short[160]){[159] = (short)total}, 320);
   for (int i = 0; i < rounds; i++) {
      long earlier[39];
      fill(earlier, sizeof earlier);
      look(earlier, sizeof earlier);
      for (size_t at = 0; at < sizeof earlier; at++)
         total += ((volatile char *)earlier)[at];
   }
   take(make_shorter());
   look(make_longer().items, sizeof(Longer));
}

int main(void) {
   work((int)opaque(2));
   printf("%u\n", total);
}
