// expect: clean
// levels: O2
// cflags: -D_GNU_SOURCE
/* Memory that calloc hands out next must not be a view of the file. */
#include "test.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#define SIZE (1L << 20)

int main(void) {
   int file = fileno(tmpfile());
   REQUIRE(ftruncate(file, SIZE) == 0);
   char *view = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
   char *block = aligned_alloc(4096, SIZE);
   REQUIRE(mremap(view, SIZE, SIZE, MREMAP_MAYMOVE | MREMAP_FIXED, block) == block);
   free(block);

   char *next = calloc(1, SIZE);
   char in_file = 1;
   next[0] = 7;
   keep(next);
   REQUIRE(pread(file, &in_file, 1, 0) == 1 && in_file == 0);
   free(next);
}
