// A table keeps once the bits that its pointers have in common, and the rest in each entry.
// expect: clean
#include "test.h"

enum { COUNT = 8 };

static long *blocks[COUNT];

static NOINLINE long sum_through(uintptr_t common_mask, int by_adding) {
   volatile uintptr_t common = (uintptr_t)blocks[0] & common_mask;
   long sum = 0;
   for (int index = 0; index < COUNT; index++) {
      volatile uintptr_t entry = (uintptr_t)blocks[index] & ~common_mask;
      sum += by_adding ? *(long *)(common + entry) : *(long *)(common | entry);
   }
   return sum;
}

/* With one pointer, all bits are common. They stay when an equal pointer takes its place. */
static NOINLINE void replace_only_entry(void) {
   long *first = malloc(sizeof *first);
   volatile uintptr_t common = (uintptr_t)first, common_mask = ~0UL, entry = 1;
   free(first);
   long *second = calloc(1, sizeof *second);
   if ((uintptr_t)hide(second) == common)
      use(*(long *)((entry & ~common_mask) | common));
   free(second);
}

int main(void) {
   replace_only_entry();
   uintptr_t differing = 0;
   for (int index = 0; index < COUNT; index++) {
      blocks[index] = malloc(sizeof(long));
      *blocks[index] = index;
      differing |= (uintptr_t)blocks[index] ^ (uintptr_t)blocks[0];
   }
   uintptr_t common_prefix = ~0UL << (64 - __builtin_clzl(differing));
   REQUIRE(sum_through(~differing, 0) == 28);
   REQUIRE(sum_through(~differing, 1) == 28);
   REQUIRE(sum_through(common_prefix, 0) == 28);
   for (int index = 0; index < COUNT; index++)
      free(blocks[index]);
}
