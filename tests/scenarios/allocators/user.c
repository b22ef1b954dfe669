/* Mixes the library's own functions with the standard ones. With an argument, it frees a global. */
#include "test.h"

#include <errno.h>
#include <malloc.h>

extern int own_blocks;
void *own_allocate(size_t size);
void free_sized(void *block, size_t size);

int main(int argc, char **argv) {
   static char global[32];
   (void)argv;
   char *own = realloc(memcpy(own_allocate(4), "own", 4), 100);
   REQUIRE(own_blocks == 1 && malloc_usable_size(own) == 100 && strcmp(own, "own") == 0);
   free(own);

   char *ours = reallocarray(strdup("ours"), 10, 20);
   REQUIRE(own_blocks == 0 && malloc_usable_size(ours) == 200 && strcmp(ours, "ours") == 0);
   REQUIRE(!reallocarray(hide(ours), opaque(1L << 32), 1L << 32) && errno == ENOMEM);
   free_sized(ours, 200);
   if (argc > 1)
      free(hide(global));
}
