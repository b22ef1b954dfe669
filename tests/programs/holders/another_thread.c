// expect: Invalid write of size 4
// says: still held in borrowed \(local variable in wait_with of thread 2, declared at
// levels: O0
#include "test.h"

#include <pthread.h>

static pthread_barrier_t step;

static void *wait_with(void *unused) {
   int *borrowed = *(int **)unused;
   pthread_barrier_wait(&step);
   pthread_barrier_wait(&step);
   keep(borrowed);
   return NULL;
}

int main(void) {
   int *count = malloc(sizeof *count), *stale = hide(count);
   pthread_t thread;
   pthread_barrier_init(&step, NULL, 2);
   pthread_create(&thread, NULL, wait_with, &count);
   pthread_barrier_wait(&step);
   free(count);
   *stale = 1; /* BAD */
   pthread_barrier_wait(&step);
   pthread_join(thread, NULL);
}
