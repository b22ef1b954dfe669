// expect: clean
#include "values.h"

#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>

int main(void) {
   int ends[2], *waiting = unset_block(sizeof *waiting);
   char *bytes = unset_block(8);
   struct stat *facts = unset_block(sizeof *facts);
   REQUIRE(!pipe(ends) && write(ends[1], "abc", 3) == 3);
   REQUIRE(!ioctl(ends[0], FIONREAD, waiting) && *waiting == 3);
   REQUIRE(read(ends[0], bytes, 8) == 3 && bytes[2] == 'c');
   REQUIRE(!fstat(ends[0], facts) && S_ISFIFO(facts->st_mode));

   char *shared = mmap(NULL, 8, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   memcpy(shared, bytes, 8);
   if (!fork()) {
      shared[7] = 'z';
      _exit(0);
   }
   REQUIRE(wait(NULL) > 0 && shared[7] == 'z');
   free(facts);
   free(bytes);
   free(waiting);
}
