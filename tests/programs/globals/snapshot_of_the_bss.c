// expect: clean
// linkings: static musl musl-static
// cflags: -fno-pie -no-pie
#include "test.h"

/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
extern char __bss_start[], _end[];

/* Leaves no gap between the label and the first variable. */
_Alignas(64) char last_of_data[64] = {1};
long counts[3];

int main(void) {
   long size = _end - __bss_start;
   char *saved = malloc(size);
   memcpy(saved, __bss_start, size);
   *(long *)hide(counts) = 1;
   for (volatile char *byte = __bss_start; byte < _end; byte++)
      *byte = saved[byte - __bss_start];
   REQUIRE(*(long *)hide(counts) == 0);
   free(saved);
}
