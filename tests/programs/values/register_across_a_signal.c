// expect: Conditional jump or move depends on uninitialised value(s)
// says: created by a heap allocation
// errors: 1
// levels: O2
// The handler sets the register that holds the unset value, and its return must undo that.
#include "values.h"

#include <signal.h>
#include <sys/syscall.h>

static void clear_register(int signal) {
   (void)signal;
   __asm__ volatile("xor %%r8d, %%r8d" ::: "r8");
}

int main(void) {
   long *word = unset_block(sizeof *word), call = SYS_kill, copy;
   signal(SIGUSR1, clear_register);
   __asm__ volatile("mov %[word], %%r8; syscall; mov %%r8, %[copy]"
                    : "+a"(call), [copy] "=r"(copy)
                    : [word] "m"(*word), "D"((long)getpid()), "S"((long)SIGUSR1)
                    : "r8", "rcx", "r11", "memory");
   branch_on(call);
   branch_on(copy); /* BAD */
   free(word);
}
