// expect: Invalid read of size 4
// errors: 2
// says: 0 bytes after global variable "middle" of size 32, declared at \w+\.c:\d+
// says: It lands 0 bytes inside global variable "(first|last)" of size 32
// says: 0 bytes after static variable "calls" of size 12 in count_calls
#include "test.h"

int first[8] = {1}, middle[8] = {2}, last[8] = {3};

static NOINLINE long add_up(const volatile int *numbers, long count) {
   long total = 0;
   for (long index = 0; index < count; index++)
      total += numbers[index]; /* BAD */
   return total;
}

static NOINLINE long count_calls(void) {
   static int calls[3];
   return add_up(calls, opaque(4));
}

int main(void) {
   keep(first);
   keep(last);
   use(add_up(middle, opaque(9)));
   return use(count_calls());
}
