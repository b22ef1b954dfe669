// expect: Invalid write of size 1
// flags: --unmarked-pointers=report
// says: 0 bytes after a block of size 8 alloc'd
// never: with no mark
// errors: 1
#include "test.h"

#define TAG 0xFFF8000000000000UL
#define PAYLOAD ((1L << 47) - 1)

static void put(uintptr_t address) { *(volatile char *)address = 1; }

int main(void) {
   char *block = hide(malloc(8)), *other = hide(malloc(8));
   uintptr_t boxed = opaque((long)((uintptr_t)block | TAG));
   put(boxed & PAYLOAD);
   put(boxed & opaque(PAYLOAD));
   /* The tag alone is no pointer, and must not lend its mark to one. */
   put(((uintptr_t)other | (boxed & opaque((long)TAG))) & PAYLOAD);
   put((boxed & PAYLOAD) + 8); /* BAD */
   free(block);
   free(other);
}
