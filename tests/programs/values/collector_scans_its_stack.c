// expect: clean
// The scan starts at the saved registers, and meets unset words in each frame.
#include "values.h"

#include <setjmp.h>

static uintptr_t heap_start, heap_end;

static NOINLINE void collect(uintptr_t *stack_end) {
   jmp_buf registers;
   if (setjmp(registers))
      return;
   for (uintptr_t *word = hide(registers); word < stack_end; word++)
      if (*word >= heap_start && *word < heap_end)
         branches_taken = 1;
}

static NOINLINE void work(uintptr_t *stack_end) {
   uintptr_t unset[8];
   keep(unset);
   collect(stack_end);
   keep(unset);
}

int main(void) {
   heap_start = opaque(1L << 20);
   heap_end = opaque(1L << 21);
   work(__builtin_frame_address(0));
   return use(0);
}
