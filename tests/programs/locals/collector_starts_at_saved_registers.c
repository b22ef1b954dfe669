// expect: clean
// linkings: static static-pie
// needs: scan-from-context gcc O0
#include "test.h"

#include <setjmp.h>
#include <ucontext.h>

static void **bottom;

static NOINLINE int count_from(void *top, const void *object) {
   int found = 0;
   for (void *volatile *word = top; word < bottom; word++)
      found += *word == object;
   return found;
}

static NOINLINE int count_after_setjmp(const void *object) {
   jmp_buf registers;
   (void)setjmp(registers);
   return count_from(registers, object);
}

static NOINLINE int count_after_getcontext(const void *object) {
   struct {
      long rounds;
      ucontext_t registers;
   } state = {0};
   getcontext(&state.registers);
   return count_from(&state, object);
}

static NOINLINE void work(void) {
   void *volatile object = malloc(8);
   REQUIRE(count_after_setjmp(object) > 0 && count_after_getcontext(object) > 0);
   free(object);
}

int main(void) {
   void *anchor = NULL;
   bottom = hide(&anchor);
   work();
   bottom = NULL;
}
