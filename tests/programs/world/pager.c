// expect: clean
// cflags: -fno-builtin
// Only four pages are open at a time, so a string function must go on from where it faulted.
#include "test.h"

#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

enum { PAGE = 4096, RESIDENT = 4, HALF = 12 * PAGE };

static char *open_pages[RESIDENT];
static unsigned faults;
static volatile int gives_up;
static sigjmp_buf given_up;

static void page_in(int signal, siginfo_t *info, void *context) {
   char **slot = &open_pages[faults++ % RESIDENT];
   char scratch[64];
   (void)signal, (void)context;
   REQUIRE(faults < 10000);
   if (gives_up && --gives_up == 0)
      siglongjmp(given_up, 1);
   keep(memset(scratch, 0, opaque(sizeof scratch)));
   if (*slot)
      mprotect(*slot, PAGE, PROT_NONE);
   *slot = (char *)((uintptr_t)info->si_addr & -PAGE);
   mprotect(*slot, PAGE, PROT_READ | PROT_WRITE);
}

/* A call that the handler has abandoned must not be taken up by the next like it. */
static void abandon_and_repeat(char *text) {
   for (volatile int round = 0; round < 2; round++) {
      gives_up = round ? 0 : 6;
      if (!sigsetjmp(given_up, 1))
         printf("%zu\n", strlen(text));
      text[5] = 0;
   }
}

int main(void) {
   sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = page_in, .sa_flags = SA_SIGINFO}, NULL);
   char *low = mmap(NULL, 2 * HALF, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   char *high = low + HALF;
   memset(low, 'a', HALF - 1);
   low[HALF / 2] = 'b';
   strcpy(high, low);
   printf("%zu %d\n", strlen(high), memcmp(low, high, HALF));
   memmove(low + 1, low, HALF - 2);
   printf("%td %td\n", strchr(low, 'b') - low, strstr(high, "ab") - high);
   abandon_and_repeat(high);
}
