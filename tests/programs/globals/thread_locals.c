// expect: Invalid read of size 4
// linkings: static static-pie
// errors: 2
// says: 0 bytes after thread-local variable "slots" of size 32
// says: inside thread-local variable "slots" of size 32.*\n Its thread has exited
#include "test.h"

#include <pthread.h>

static __thread volatile int ahead[8], slots[8], behind[8];

static void *fill(void *count) {
   keep(ahead);
   keep(behind);
   for (long index = 0; index < (long)count; index++)
      use(slots[index]); /* BAD */
   return (void *)slots;
}

int main(void) {
   pthread_t thread;
   void *theirs = NULL;
   fill((void *)opaque(8));
   pthread_create(&thread, NULL, fill, (void *)9);
   pthread_join(thread, &theirs);
   return use(*(volatile int *)theirs);
}
