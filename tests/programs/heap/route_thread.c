// expect: Invalid write of size 1
// errors: 3
// says: Thread 2
#include "route.h"

#include <pthread.h>

static __thread void *volatile per_thread;

static void *work(void *pointer) {
   write_through(pointer); /* BAD */
   per_thread = pointer;
   sched_yield();
   write_through(per_thread);
   return pointer;
}

int main(void) {
   pthread_t thread;
   void *result = NULL;
   REQUIRE(pthread_create(&thread, NULL, work, stale_pointer()) == 0);
   REQUIRE(pthread_join(thread, &result) == 0);
   write_through(result);
   return use(0);
}
