/* Correct. Its allocator never frees, and another function is as empty as its `free`. */
#include "test.h"

static _Alignas(16) char arena[1 << 20];
static size_t used;

NOINLINE void *malloc(size_t size) {
   char *block = arena + used;
   used += (size + 15) & ~15UL;
   return block;
}

void *calloc(size_t nmemb, size_t size) { return hide(malloc(opaque((long)(nmemb * size)))); }
void *realloc(void *ptr, size_t size) { return ptr ? NULL : malloc(size); }
void free(void *ptr) { (void)ptr; }
void ignore(void *block) { (void)block; }

int main(void) {
   void (*volatile visit)(void *) = ignore;
   volatile char *block = hide(malloc(8));
   visit((void *)block);
   block[0] = 1;
   free((void *)block);
}
