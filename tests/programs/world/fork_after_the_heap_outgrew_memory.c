// expect: clean
// levels: O0
#include "test.h"

#include <sys/sysinfo.h>
#include <sys/wait.h>

int main(void) {
   struct sysinfo machine;
   sysinfo(&machine);
   size_t memory = (machine.totalram + machine.totalswap) * machine.mem_unit;
   for (size_t eighths = 3; eighths <= 6; eighths++)
      free(hide(malloc(memory / 8 * eighths)));
   void *too_much = malloc(2 * memory);
   printf("%d\n", too_much != NULL);
   free(too_much);
   if (fork() == 0)
      _exit(0);
   REQUIRE(wait(NULL) > 0);
}
