/* An allocator with functions of its own beside the standard ones. It aborts if it is given a block
   that is not its own. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HEADER = 16, MAGIC = 0x5AFE };
int own_blocks;

static size_t *header_of(void *block) {
   size_t *header = (size_t *)((char *)block - HEADER);
   if (header[1] != MAGIC)
      abort();
   return header;
}

static void *make(size_t size) {
   size_t *header =
      mmap(NULL, size + HEADER, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   header[0] = size;
   header[1] = MAGIC;
   own_blocks++;
   return (char *)header + HEADER;
}

static void drop(void *block) {
   own_blocks--;
   munmap(header_of(block), *header_of(block) + HEADER);
}

static void *grow(void *block, size_t size) {
   void *grown = memcpy(make(size), block, *header_of(block));
   drop(block);
   return grown;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
void *own_allocate(size_t size) { return make(size); }
void *malloc(size_t size) { return make(size); }
void free(void *block) { drop(block); }
void free_sized(void *block, size_t size) { (void)size, drop(block); }
void *realloc(void *block, size_t size) { return grow(block, size); }
void *reallocarray(void *block, size_t count, size_t size) { return grow(block, count * size); }
size_t malloc_usable_size(void *block) { return *header_of(block); }
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
