// expect: Invalid write of size 1
// levels: O2
// says: It lands 0 bytes inside another block of size 8
/* Memory that was once shared with a child keeps marks again when it is private. */
#include "test.h"

#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
   int access = PROT_READ | PROT_WRITE;
   void *page = mmap(NULL, 4096, access, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   if (fork() == 0)
      _exit(0);
   char *volatile *slot = mmap(page, 4096, access, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
   char *block = malloc(8);
   char *other = malloc(8);
   *slot = block;
   REQUIRE(wait(NULL) > 0);
   (*slot)[(long)(unmarked((uintptr_t)other) - unmarked((uintptr_t)block))] = 1; /* BAD */
   keep(other);
   free(block);
   free(other);
}
