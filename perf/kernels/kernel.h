/* What the kernels share. Each prints a digest of its work, which must not vary with the checker.
 */
#pragma once

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Knuth's MMIX generator; only its high bits are any good. */
static inline uint32_t random_below(uint32_t limit) {
   static uint64_t state = 1;
   state = state * 6364136223846793005U + 1442695040888963407U;
   return (uint32_t)(state >> 33) % limit;
}

static inline void *allocate(size_t size) {
   void *block = malloc(size);
   if (!block) {
      fprintf(stderr, "no memory for %zu bytes\n", size);
      exit(1);
   }
   return block;
}
