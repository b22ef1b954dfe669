// expect: clean
// levels: O2
#include "test.h"

#include <sys/mman.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGE 4096L

static void let_child_choose(char *volatile *slot) {
   char *first = malloc(8);
   char *second = calloc(8, 1);
   *slot = first;
   if (fork() == 0) {
      *slot = second;
      _exit(0);
   }
   REQUIRE(wait(NULL) > 0);
   **slot = 1;
   REQUIRE(*(volatile char *)second == 1);
   free(first);
   free(*slot);
}

int main(void) {
   char *pages = mmap(NULL, 3 * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   REQUIRE(munmap(pages + PAGE, PAGE) == 0);
   let_child_choose((char **)pages);
   let_child_choose((char **)(pages + 2 * PAGE));

   int segment = shmget(IPC_PRIVATE, PAGE, 0600);
   REQUIRE(segment >= 0);
   char **attached = shmat(segment, NULL, 0);
   shmctl(segment, IPC_RMID, NULL);
   let_child_choose(attached);
}
