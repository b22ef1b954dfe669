// expect: clean
// levels: O2
/* The parent makes no system call between its own store and the child's. */
#include "test.h"

#include <sys/mman.h>
#include <sys/wait.h>

int main(void) {
   char *volatile *slot =
      mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   char *first = malloc(8);
   char *second = malloc(8);
   pid_t child = fork();
   REQUIRE(child >= 0);
   if (child) {
      *slot = first;
      while (*slot != second)
         ;
      *(char *)hide(*slot) = 1;
      REQUIRE(wait(NULL) == child);
   } else {
      while (!*slot)
         ;
      *slot = second;
   }
   free(first);
   free(second);
}
