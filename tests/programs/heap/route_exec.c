// expect: Invalid write of size 1
// flags: --trace-children=yes
// errors: 1
#include "route.h"

int main(int argc, char **argv) {
   if (argc == 1)
      REQUIRE(execl(argv[0], argv[0], "again", NULL) == 0);
   write_through(stale_pointer()); /* BAD */
   return use(0);
}
