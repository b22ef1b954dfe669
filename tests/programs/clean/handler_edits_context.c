// expect: clean
#include "test.h"

#include <signal.h>
#include <sys/syscall.h>
#include <ucontext.h>

static char *replacement;

static void redirect(int number, siginfo_t *info, void *context) {
   (void)number, (void)info;
   ((ucontext_t *)context)->uc_mcontext.gregs[REG_RBX] = (greg_t)replacement;
}

int main(void) {
   struct sigaction action = {.sa_sigaction = redirect, .sa_flags = SA_SIGINFO};
   REQUIRE(sigaction(SIGUSR1, &action, NULL) == 0);
   char *original = hide(calloc(1, 8));
   replacement = hide(calloc(1, 800));

   char *pointer = original;
   long result = SYS_kill;
   __asm__ volatile("syscall"
                    : "+a"(result), "+b"(pointer)
                    : "D"((long)getpid()), "S"((long)SIGUSR1)
                    : "rcx", "r11", "memory");
   pointer[700] = 5;
   REQUIRE(replacement[700] == 5);
   free(original);
}
