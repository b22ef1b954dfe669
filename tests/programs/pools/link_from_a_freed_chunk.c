// expect: clean
// needs: old-link gcc O0
// The allocator remembers the chunk that was freed last, and steps from it to the next one.
#include "test.h"

#include <valgrind/valgrind.h>

enum { SIZE = 32 };

static char memory[4 * SIZE];
static char *next = memory, *last_freed;

static NOINLINE char *take(void) {
   char *chunk = next;
   next += SIZE;
   VALGRIND_MALLOCLIKE_BLOCK(chunk, SIZE, 0, 0);
   return chunk;
}

static NOINLINE void give_back(char *chunk) { VALGRIND_FREELIKE_BLOCK(chunk, 0); }

static NOINLINE int is_next_in_use(void) { return last_freed[SIZE] != 0; }

int main(void) {
   char *first = take(), *second = take();
   *second = 1;
   last_freed = first;
   give_back(first);
   REQUIRE(is_next_in_use());
}
