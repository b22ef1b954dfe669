// expect: clean
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

#include <signal.h>
#include <sys/mman.h>
#include <ucontext.h>

enum { PAGE = 4096, PAGES = 1024 };
static char *pages;
static long faults;

/* The loop sets RCX only for us to see it here. */
static void on_fault(int number, siginfo_t *info, void *context) {
   const greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
   long offset = (char *)info->si_addr - pages;
   REQUIRE(number == SIGSEGV && registers[REG_RSI] == offset && registers[REG_RCX] == 3 * offset);
   faults++;
   mprotect(pages + offset, PAGE, PROT_READ | PROT_WRITE);
}

int main(void) {
   pages = mmap(NULL, (size_t)PAGES * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO}, NULL);
   __asm__ volatile("xor %%esi, %%esi\n"
                    "1: lea (%%rsi, %%rsi, 2), %%rcx\n incb (%0, %%rsi)\n xor %%ecx, %%ecx\n"
                    "jmp 2f\n 2: inc %%rsi\n cmp %1, %%rsi\n jb 1b"
                    :
                    : "r"(pages), "i"(PAGES * PAGE)
                    : "rcx", "rsi", "memory", "cc");
   long sum = 0;
   for (long offset = 0; offset < (long)PAGES * PAGE; offset += 64)
      sum += pages[offset];
   printf("%ld %ld\n", faults, sum);
}
