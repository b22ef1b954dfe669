// GCC finds that a base moved out of one array, or its end, is another's address.
// expect: clean
// needs: shared-base gcc O2
// needs: shared-argument gcc O2
// levels: O2 Os
#include "test.h"

__attribute__((weak)) void fill(void *start, size_t size) { memset(start, 1, size); }

static NOINLINE long moved_base(long end) {
   long wide[17];
   int narrow[5];
   fill(wide, sizeof wide);
   fill(narrow, sizeof narrow);
   long sum = 0;
   for (long index = 1; index != end; index++)
      sum += wide[(index - 1) * 4] + opaque(narrow[5 - index]);
   fill(wide, sizeof wide);
   fill(narrow, sizeof narrow);
   return sum;
}

static NOINLINE long tiny_arrays(long end) {
   char first[2], second[2];
   fill(first, sizeof first);
   fill(second, sizeof second);
   for (long index = end; index > 1; index--)
      first[3 - index] ^= second[index - 2];
   fill(first, sizeof first);
   fill(second, sizeof second);
   return first[0];
}

static NOINLINE long element_passed_on(long end) {
   char bytes[31];
   int words[31];
   fill(bytes, sizeof bytes);
   fill(words, sizeof words);
   long sum = 0;
   for (long index = 2; index < end; index++) {
      fill(&bytes[32 - index], 1);
      sum += words[index - 2];
   }
   fill(words, sizeof words);
   return sum;
}

int main(void) {
   printf("%ld %ld %ld\n", moved_base(opaque(6)), tiny_arrays(opaque(3)),
          element_passed_on(opaque(33)));
}
