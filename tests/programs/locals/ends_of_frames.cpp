// expect: Invalid read of size 4
// errors: 4
// says: local variable "returned" of size 16 in by_return.*\n Its function has returned
// says: local variable "jumped" of size 16
// says: local variable "thrown" of size 16
// says: local variable "exited" of size 16
#include "test.h"

#include <csetjmp>
#include <pthread.h>

static volatile int *escaped;
static jmp_buf exit_point;

static NOINLINE void publish(int *cells) {
   cells[0] = 1;
   escaped = static_cast<int *>(hide(cells));
}

static NOINLINE void by_return() {
   int returned[4];
   publish(returned);
}

static NOINLINE void by_longjmp() {
   int jumped[4];
   publish(jumped);
   longjmp(exit_point, 1);
}

static NOINLINE void by_exception() {
   int thrown[4];
   publish(thrown);
   throw 1;
}

static void *by_thread_exit(void *) {
   int exited[4];
   publish(exited);
   pthread_exit(nullptr);
}

int main() {
   by_return();
   use(*escaped); /* BAD */
   if (!setjmp(exit_point))
      by_longjmp();
   use(*escaped);
   try {
      by_exception();
   } catch (int) {
      use(*escaped);
   }
   pthread_t thread;
   pthread_create(&thread, nullptr, by_thread_exit, nullptr);
   pthread_join(thread, nullptr);
   return use(*escaped);
}
