// expect: Invalid write of size 1
// errors: 3
#include "route.h"

#include <signal.h>
#include <sys/syscall.h>

static void *volatile for_handler;

static void handler(int number) {
   write_through(for_handler); /* BAD */
   use(number);
}

/* The pointer is in no memory while the handler runs. */
static NOINLINE void *hold_in_register(void *pointer) {
   long result = SYS_kill;
   __asm__ volatile("syscall"
                    : "+a"(result), "+b"(pointer)
                    : "D"((long)getpid()), "S"((long)SIGUSR1)
                    : "rcx", "r11", "memory");
   return pointer;
}

int main(void) {
   stack_t alternate = {.ss_sp = malloc(1 << 16), .ss_size = 1 << 16};
   struct sigaction action = {.sa_handler = handler, .sa_flags = SA_ONSTACK};
   REQUIRE(sigaltstack(&alternate, NULL) == 0 && sigaction(SIGUSR1, &action, NULL) == 0);
   for_handler = stale_pointer();
   void *pointer = hold_in_register(for_handler);
   write_through(pointer);
   write_through(for_handler);
   return use(0);
}
