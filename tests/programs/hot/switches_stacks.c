// expect: clean
// says: [1-9][\d,]* traces made
// flags: --stats=yes
#include "hot.h"

#include <setjmp.h>
#include <ucontext.h>

static ucontext_t first, second;
static jmp_buf back;
static long total;

static NOINLINE void add(long value) {
   total += get(same(&value));
   if (value % 50021 == 0)
      swapcontext(&second, &first);
   if (value % 1009 == 0)
      longjmp(back, 1);
}

static void work(void) {
   for (volatile long round = 1; round < ROUNDS; round++)
      if (!setjmp(back))
         add(round);
   printf("%ld\n", total);
   exit(0);
}

int main(void) {
   static char stack[1 << 16];
   getcontext(&second);
   second.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
   makecontext(&second, work, 0);
   for (;;)
      swapcontext(&first, &second);
}
