// Coroutines whose stacks are locals of main, so that a switch can move up the thread's stack.
// linkings: static static-pie
// expect: clean
#include "test.h"

#include <ucontext.h>

static ucontext_t home, contexts[2];
static int *volatile shared;

static void count(int self) {
   int own[4] = {0};
   for (int round = 0; round < 3; round++) {
      own[round] = shared[0]++;
      swapcontext(&contexts[self], self ? &home : &contexts[1]);
      shared[1] += ((int *)hide(own))[round];
   }
}

static NOINLINE void drive(void) {
   int totals[2] = {0};
   shared = totals;
   for (int round = 0; round < 3; round++)
      swapcontext(&home, &contexts[0]);
   printf("%d %d\n", totals[0], totals[1]);
   shared = NULL;
}

int main(void) {
   char stacks[2][32768];
   for (int index = 0; index < 2; index++) {
      getcontext(&contexts[index]);
      contexts[index].uc_stack = (stack_t){.ss_sp = stacks[index], .ss_size = sizeof *stacks};
      makecontext(&contexts[index], (void (*)(void))count, 1, index);
   }
   drive();
}
