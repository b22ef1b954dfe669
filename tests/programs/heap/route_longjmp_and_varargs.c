// expect: Invalid write of size 1
// errors: 2
#include "route.h"

#include <setjmp.h>
#include <stdarg.h>

static jmp_buf back;

static NOINLINE void jump_with_last(void *volatile *result, int count, ...) {
   va_list arguments;
   va_start(arguments, count);
   while (count--)
      *result = va_arg(arguments, void *);
   va_end(arguments);
   longjmp(back, 1);
}

int main(void) {
   void *volatile pointer = NULL;
   if (!setjmp(back))
      jump_with_last(&pointer, 1, stale_pointer());
   write_through(pointer); /* BAD */
   if (!setjmp(back))
      jump_with_last(&pointer, 6, NULL, NULL, NULL, NULL, NULL, stale_pointer());
   write_through(pointer);
   return use(0);
}
