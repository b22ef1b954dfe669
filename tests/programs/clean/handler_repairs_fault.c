// expect: clean
#include "test.h"

#include <signal.h>
#include <sys/mman.h>

static char **page;
static volatile int faults;

static void unprotect(int number) {
   faults += number == SIGSEGV;
   mprotect(page, 4096, PROT_READ | PROT_WRITE); // NOLINT(bugprone-signal-handler)
}

/* A write barrier, as garbage collectors have. */
int main(void) {
   stack_t alternate = {.ss_sp = malloc(1 << 16), .ss_size = 1 << 16};
   struct sigaction action = {.sa_handler = unprotect, .sa_flags = SA_ONSTACK};
   REQUIRE(sigaltstack(&alternate, NULL) == 0 && sigaction(SIGSEGV, &action, NULL) == 0);
   page = mmap(NULL, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   for (int i = 0; i < 10; i++) {
      REQUIRE(mprotect(page, 4096, PROT_READ) == 0);
      page[0] = hide(malloc(10 + i));
      keep(page);
      page[0][9 + i] = 1;
      free(hide(page[0]));
   }
   REQUIRE(faults == 10);
}
