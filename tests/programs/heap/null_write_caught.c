// expect: Invalid write of size 8
// errors: 1
// status: 7
#include "test.h"

#include <signal.h>

static void handler(int number) { _exit(number == SIGSEGV ? 7 : 1); }

int main(void) {
   signal(SIGSEGV, handler);
   *(volatile long *)hide(NULL) = 1; /* BAD */
}
