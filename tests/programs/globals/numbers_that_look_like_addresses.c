// These offsets equal addresses inside the large array, with or without PIE. They are added to a
// pointer that has no mark, so a mark of theirs would be the sum's.
// expect: clean
#include "test.h"

enum { SIZE = 8 << 20 };

static char large[SIZE];
static volatile size_t offsets[] = {2 << 20, 6 << 20};
static volatile struct {
   const char *name;
   size_t offset;
} named = {"middle", 5 << 20};

int main(void) {
   keep(large);
   char *block = calloc(1, SIZE);
   char *volatile start = (char *)unmarked((uintptr_t)block);
   use(start[offsets[0]] + start[offsets[1]] + start[named.offset]);
   free(block);
}
