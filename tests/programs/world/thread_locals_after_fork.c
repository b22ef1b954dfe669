// expect: clean
// levels: O0
// In the child, new threads get the numbers and the stacks of those that vanished, in another
// order.
#include "test.h"

#include <pthread.h>
#include <sys/wait.h>

static __thread int counts[8];
static int started[2], released[2];

static void *count(void *waits) {
   int *own = hide(counts);
   char byte = 0;
   own[0]++;
   REQUIRE(write(started[1], &byte, 1) == 1);
   REQUIRE(!waits || read(released[0], &byte, 1) == 1);
   own[7]++;
   return NULL;
}

static pthread_t start(long waits) {
   pthread_t thread;
   char byte = 0;
   pthread_create(&thread, NULL, count, (void *)waits);
   REQUIRE(read(started[0], &byte, 1) == 1);
   return thread;
}

int main(void) {
   int status = 0;
   REQUIRE(pipe(started) == 0 && pipe(released) == 0);
   start(1), start(1);
   if (fork() == 0) {
      REQUIRE(pipe(released) == 0);
      pthread_t slow = start(1);
      pthread_join(start(0), NULL);
      REQUIRE(write(released[1], "", 1) == 1);
      pthread_join(slow, NULL);
      _exit(0);
   }
   wait(&status);
   _exit(status);
}
