// expect: clean
#include "test.h"

#include <sys/mman.h>

enum { PAGE = 4096 };
static char *live;

/* Leaves the mark of a dead block in the slot's shadow. */
static long *soil(void *slot) {
   void *block = malloc(8);
   *(void **)slot = block;
   free(hide(block));
   return hide(slot);
}

/* If the dead mark outlived the value, it would spoil this sum. */
static void use_as_offset(const long *slot) {
   *(volatile char *)(unmarked((uintptr_t)live) + *(long *)hide(slot)) = 1;
}

static void *map(void *address, int flags) {
   return mmap(address, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
}

static void overwrite_by_kernel(void) {
   long *slot = map(NULL, 0), zero = 0;
   int ends[2];
   REQUIRE(pipe(ends) == 0 && write(ends[1], &zero, 8) == 8 && read(ends[0], soil(slot), 8) == 8);
   use_as_offset(slot);
   REQUIRE(madvise(soil(slot), PAGE, MADV_DONTNEED) == 0);
   use_as_offset(slot);
   REQUIRE(map(soil(slot), MAP_FIXED) == slot);
   use_as_offset(slot);
   REQUIRE(munmap(soil(slot), PAGE) == 0 && map(slot, MAP_FIXED) == slot);
   use_as_offset(slot);
   REQUIRE(mremap(map(NULL, 0), PAGE, PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, soil(slot)) == slot);
   use_as_offset(slot);
}

static void overwrite_by_program(void) {
   long *slot = hide(aligned_alloc(64, 512));
   memset(soil(slot), 0, opaque(8));
   use_as_offset(slot);
   *(volatile double *)soil(slot) = (double)opaque(0);
   use_as_offset(slot);
   *(volatile long double *)soil(slot) = (long double)opaque(0);
   use_as_offset(slot);

   /* XMM0 is saved at byte 160. */
   soil(slot + 20);
   __asm__ volatile("pxor %%xmm0, %%xmm0\n fxsave64 (%0)" ::"r"(slot) : "xmm0", "memory");
   use_as_offset(slot + 20);

   free(soil(malloc(16)));
   use_as_offset(calloc(1, 16));
}

int main(void) {
   live = hide(malloc(8));
   overwrite_by_kernel();
   overwrite_by_program();
}
