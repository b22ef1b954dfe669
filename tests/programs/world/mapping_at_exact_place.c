// expect: clean
// says: ^Note: a mapping of 4,096 bytes at 0x200000000000 was refused
// never: (?s)Note:.*Note:
// levels: O0
/* MAP_FIXED_NOREPLACE gives the address that is asked for, or fails. */
#include "test.h"

#include <sys/mman.h>

enum { PAGE = 4096, ANONYMOUS = MAP_PRIVATE | MAP_ANONYMOUS };

/* Returns the error, or 0. */
static int map_at(uintptr_t place, size_t size, int flags) {
   char *start =
      mmap((void *)place, size, PROT_READ | PROT_WRITE, flags | MAP_FIXED_NOREPLACE, -1, 0);
   if (start == MAP_FAILED)
      return errno;
   REQUIRE(start == (char *)place);
   start[size - 1] = 1;
   return 0;
}

int main(void) {
   char *block = hide(aligned_alloc(PAGE, PAGE));
   block[0] = 7;
   REQUIRE(map_at((uintptr_t)block, PAGE, ANONYMOUS) == EEXIST);
   REQUIRE(map_at((uintptr_t)block, PAGE, ANONYMOUS | MAP_FIXED) == EEXIST);
   REQUIRE(block[0] == 7);
   free(block);

   const uintptr_t places[] = {1UL << 34, 1UL << 40};
   for (int index = 0; index < 2; index++) {
      uintptr_t place = places[index];
      REQUIRE(map_at(place + 1, PAGE, ANONYMOUS) == EINVAL);
      REQUIRE(map_at(place, 0, ANONYMOUS) == EINVAL);
      REQUIRE(map_at(place, PAGE, MAP_PRIVATE) != 0);
      REQUIRE(map_at(place, PAGE, ANONYMOUS) == 0);
      REQUIRE(map_at(place, PAGE, ANONYMOUS) == EEXIST);
      REQUIRE(map_at(place - PAGE, PAGE + 1, ANONYMOUS) == EEXIST);
      REQUIRE(map_at(place + PAGE, 1, ANONYMOUS) == 0);
   }
   REQUIRE(map_at(1UL << 60, PAGE, ANONYMOUS) == ENOMEM);

   /* These are free in a native run. Under the tool the last is Valgrind's own code. */
   const uintptr_t others[] = {1UL << 45, (1UL << 42) - PAGE, 5UL << 40, 0x58000000};
   for (int index = 0; index < 4; index++) {
      int error = map_at(others[index], index == 1 ? 2 * PAGE : PAGE, ANONYMOUS);
      REQUIRE(error == 0 || error == EEXIST);
   }
}
