// expect: clean
// The block starts with a value on the x87's stack. At the fault that register must count as empty.
#include "test.h"

#include <signal.h>
#include <sys/mman.h>

static char page[4096] __attribute__((aligned(4096)));

static void open_page(int signal) {
   (void)signal;
   mprotect(page, sizeof page, PROT_READ | PROT_WRITE); /* NOLINT(bugprone-signal-handler) */
}

int main(void) {
   int given = 7, first = 0, second = 0;
   signal(SIGSEGV, open_page);
   REQUIRE(!mprotect(page, sizeof page, PROT_NONE));
   __asm__ volatile("fildl %[given]; lea 1f(%%rip), %%rax; jmp *%%rax\n"
                    "1: fistpl %[first]; movb $0, %[page]; fildl %[given]; fistpl %[second]"
                    : [first] "=m"(first), [second] "=m"(second), [page] "=m"(page[0])
                    : [given] "m"(given)
                    : "rax", "st");
   REQUIRE(first == 7 && second == 7);
}
