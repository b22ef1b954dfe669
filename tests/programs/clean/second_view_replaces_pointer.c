// expect: clean
// levels: O2
/* Each way of putting a pointer in shared memory, which a second mapping then replaces. */
#include "test.h"

#include <sys/mman.h>

#define PAGE 4096L
#define READ_WRITE (PROT_READ | PROT_WRITE)

static void replace_and_use(char *volatile *view, char *volatile *other_view) {
   char *second = malloc(8);
   *other_view = second;
   char *loaded = *view;
   *view = NULL;
   *loaded = 1;
   REQUIRE(loaded == second);
   free(loaded);
}

static void try_each_store(char **view, char **other_view) {
   char *first = malloc(8);
   char *pair[2] = {first, first};
   *view = first;
   replace_and_use(view, other_view);
   memcpy(view, hide(pair), opaque(sizeof pair));
   replace_and_use(view + 1, other_view + 1);
   keep(__atomic_exchange_n(view, first, __ATOMIC_SEQ_CST));
   replace_and_use(view, other_view);
   free(first);
   REQUIRE(posix_memalign(hide(view), 16, 8) == 0);
   first = *view;
   replace_and_use(view, other_view);
   free(first);
}

int main(void) {
   int file = memfd_create("views", 0);
   REQUIRE(ftruncate(file, 3 * PAGE) == 0);
   char **view = mmap(NULL, PAGE, PROT_NONE, MAP_SHARED, file, 0);
   REQUIRE(mprotect(view, PAGE, READ_WRITE) == 0);
   char **other_view = mmap(NULL, 3 * PAGE, READ_WRITE, MAP_SHARED, file, 0);
   try_each_store(view, other_view);

   view = mremap(view, PAGE, 3 * PAGE, MREMAP_MAYMOVE);
   try_each_store(view, other_view);
   try_each_store(view + 2 * PAGE / sizeof *view, other_view + 2 * PAGE / sizeof *view);
}
