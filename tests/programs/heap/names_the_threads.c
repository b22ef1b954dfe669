// expect: Invalid read of size 1
// flags: --leak-check=full --leak-resolution=low
// says: Block was alloc'd by an earlier thread 2, and free'd by thread 2\n
// says: 0 bytes after a block of size 24
// says: Block was alloc'd by thread 1\n
// says: are definitely lost
// says: Blocks were alloc'd by (thread 1, thread 2|thread 2, thread 1)\n
#include "test.h"

#include <pthread.h>

static NOINLINE void *lose(void *unused) {
   keep(hide(malloc(40)));
   return unused;
}

static void *allocate(void *unused) { return unused ? NULL : malloc(8); }

static void *release(void *block) {
   free(block);
   return lose(NULL);
}

static void *in_thread(void *(*work)(void *), void *argument) {
   pthread_t thread;
   pthread_create(&thread, NULL, work, argument);
   pthread_join(thread, &argument);
   return argument;
}

int main(void) {
   char *early = hide(malloc(24));
   char *block = in_thread(allocate, NULL);
   in_thread(release, block);
   use(*(volatile char *)block); /* BAD */
   use(early[opaque(24)]);
   lose(NULL);
   free(early);
}
