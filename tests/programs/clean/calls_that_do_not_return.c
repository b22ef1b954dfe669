// expect: clean
#include "test.h"

#include <setjmp.h>

static jmp_buf top;

static NOINLINE long depth_of(long depth, int escapes) { /* NOLINT(misc-no-recursion) */
   if (depth == 0 && escapes)
      longjmp(top, 1);
   return depth == 0 ? 0 : opaque(depth_of(depth - 1, escapes)) + 1;
}

/* Calls and returns that do not pair up, and more of them than fit into one time slice. */
int main(void) {
   static volatile int escapes;
   REQUIRE(depth_of(120000, 0) == 120000);
   if (setjmp(top))
      escapes++;
   if (escapes < 20000)
      depth_of(opaque(50), 1);
   long turns = 1000000;
   __asm__ volatile("sub $128, %%rsp\n"
                    "1: call 2f\n ud2\n"
                    "2: lea 3f(%%rip), %%rax\n mov %%rax, (%%rsp)\n ret\n"
                    "3: call 4f\n"
                    "4: pop %%rax\n dec %0\n jnz 1b\n"
                    "add $128, %%rsp"
                    : "+r"(turns)
                    :
                    : "rax", "cc");
   REQUIRE(turns == 0 && escapes == 20000);
}
