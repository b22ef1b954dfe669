// expect: Invalid read of size 1
// says: a mapping of size 8,192 unmapped by shmdt
#include "mapping.h"

#include <sys/shm.h>

int main(void) {
   int segment = shmget(IPC_PRIVATE, 2 * PAGE - 10, 0600);
   char *old = shmat(segment, NULL, 0);
   shmctl(segment, IPC_RMID, NULL);
   old[2 * PAGE - 1] = 1;
   REQUIRE(shmdt(old) == 0);
   keep(map(2 * PAGE));
   return use(old[opaque(0)]); /* BAD */
}
