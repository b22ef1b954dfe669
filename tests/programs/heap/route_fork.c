// expect: Invalid write of size 1
// errors: 1
#include "route.h"

#include <sys/wait.h>

int main(void) {
   void **slot = hide(malloc(sizeof *slot));
   *slot = stale_pointer();
   char *live = hide(malloc(8));
   if (fork() == 0) {
      write_through(*slot); /* BAD */
      free(live);
      _exit(0);
   }
   int status = -1;
   REQUIRE(wait(&status) > 0 && status == 0);
   write_through(live); /* The child freed its own copy. */
   free(live);
}
