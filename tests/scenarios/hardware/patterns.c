/* patterns NAME COUNT: one pattern of accesses or allocations, COUNT times over. */
#include "test.h"

#include <stdlib.h>
#include <string.h>

#define SIDE 128
#define BYTES (1 << 18)

static double a[SIDE][SIDE], b[SIDE][SIDE], product[SIDE][SIDE];
static _Alignas(4096) unsigned char bytes[BYTES], other[BYTES];

static void matrix(void) {
   keep(a), keep(b);
   for (int row = 0; row < SIDE / 4; row++)
      for (int column = 0; column < SIDE; column++)
         for (int k = 0; k < SIDE; k++)
            product[row][column] += a[row][k] * b[k][column];
   keep(product);
}

/* Unaligned, so that some accesses span two lines, and partly atomic. */
static void scatter(void) {
   typedef long Unaligned __attribute__((aligned(1)));
   unsigned long state = 1;
   for (int step = 0; step < 200000; step++) {
      state = state * 6364136223846793005UL + 1;
      *(volatile Unaligned *)(bytes + (state >> 33) % (BYTES / 4)) += step;
      __atomic_fetch_add(other + (state >> 45) % 8192, 1, __ATOMIC_RELAXED);
   }
}

static void copy(void) { memcpy(hide(other), hide(bytes), opaque(BYTES)); }

/* 1,000 stores at a constant offset from the stack pointer, which need no check. */
static void stack(void) { __asm__ volatile(".rept 1000\n movq $0, -256(%rsp)\n .endr"); }

static void pages(void) { free(hide(aligned_alloc(4096, 16 * 4096UL))); }

static void every_allocator(void) {
   void *block = NULL;
   REQUIRE(posix_memalign(&block, 256, 256) == 0);
   free(block);
   block = hide(calloc(1, 16));
   block = hide(realloc(block, 32));
   free(block);
   REQUIRE(!hide(malloc(opaque(-1))));
   free(hide(NULL));
}

int main(int argc, char **argv) {
   static const struct {
      const char *name;
      void (*run)(void);
   } patterns[] = {{"matrix", matrix}, {"scatter", scatter}, {"copy", copy},
                   {"stack", stack},   {"pages", pages},     {"allocators", every_allocator}};
   REQUIRE(argc == 3);
   long count = strtol(argv[2], NULL, 10);
   for (size_t index = 0; index < sizeof patterns / sizeof *patterns; index++) {
      if (strcmp(argv[1], patterns[index].name) != 0)
         continue;
      while (count--)
         patterns[index].run();
      return 0;
   }
   return 1;
}
