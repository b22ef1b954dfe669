// expect: Invalid read of size 1
// says: Mapping was made by thread 2, and unmapped by thread 1\n
// says: It lands
// says: Mapping was made by thread 1\n
#include "mapping.h"

#include <pthread.h>

static void *map_page(void *unused) { return unused ? NULL : map(PAGE); }

int main(void) {
   pthread_t thread;
   void *old = NULL;
   pthread_create(&thread, NULL, map_page, NULL);
   pthread_join(thread, &old);
   munmap(old, PAGE);
   keep(map(PAGE));
   return use(*(volatile char *)old); /* BAD */
}
