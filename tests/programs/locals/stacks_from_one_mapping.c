// A thread and its coroutine share a mapping, so a switch between them looks like a longjmp.
// linkings: static static-pie
// expect: clean
#include "test.h"

#include <pthread.h>
#include <sys/mman.h>
#include <ucontext.h>

enum { STACK_SIZE = 1 << 17 };
static ucontext_t home, fiber;

static void count(void) {
   int own[4] = {0};
   int *pointer = hide(own);
   for (;;) {
      printf("%d\n", pointer[0]++);
      swapcontext(&fiber, &home);
   }
}

static void *drive(void *stack) {
   getcontext(&fiber);
   fiber.uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK_SIZE};
   makecontext(&fiber, count, 0);
   for (int round = 0; round < 3; round++)
      swapcontext(&home, &fiber);
   return NULL;
}

static void run_in(char *memory) {
   pthread_attr_t attributes;
   pthread_t thread;
   pthread_attr_init(&attributes);
   pthread_attr_setstack(&attributes, memory + STACK_SIZE, STACK_SIZE);
   REQUIRE(pthread_create(&thread, &attributes, drive, memory) == 0);
   pthread_join(thread, NULL);
}

int main(void) {
   char *block = aligned_alloc(4096, 2 * STACK_SIZE);
   run_in(block);
   run_in(mmap(NULL, 2 * STACK_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
   free(block);
}
