// expect: Invalid read of size 4
// linkings: static static-pie
// says: local variable "gone"
// errors: 1
// Each coroutine's stack is copied out and back. Its locals live on; other stale ones are found.
#include "test.h"

#include <ucontext.h>

enum { SIZE = 1 << 16, TASKS = 3 };

static ucontext_t scheduler, tasks[TASKS];
static char saved[TASKS][SIZE];
static int running;
static int *stale;

static NOINLINE void count_up(int *counts) {
   for (int step = 0; step < 3; step++) {
      counts[step] = step;
      swapcontext(&tasks[running], &scheduler);
   }
}

static void one_kind(void) {
   int counts[4];
   count_up(counts);
   keep(counts);
}

static void other_kind(void) {
   int first[20], second[3];
   keep(first);
   count_up(second);
   use(second[2]);
}

static NOINLINE void leave_a_pointer(void) {
   int gone[4] = {1};
   stale = hide(gone);
}

int main(void) {
   char *stack = malloc(SIZE);
   for (int task = 0; task < TASKS; task++) {
      getcontext(&tasks[task]);
      tasks[task].uc_stack = (stack_t){.ss_sp = stack, .ss_size = SIZE};
      tasks[task].uc_link = &scheduler;
      makecontext(&tasks[task], task % 2 ? other_kind : one_kind, 0);
   }
   for (int round = 0; round < 4; round++)
      for (running = 0; running < TASKS; running++) {
         if (round)
            memcpy(stack, saved[running], SIZE);
         swapcontext(&scheduler, &tasks[running]);
         memcpy(saved[running], stack, SIZE);
      }
   free(stack);
   leave_a_pointer();
   use(*stale); /* BAD */
}
