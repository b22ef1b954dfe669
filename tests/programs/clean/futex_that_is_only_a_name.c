// To wake waiters the kernel needs only a word's address, so the word may be gone.
// expect: clean
#include "test.h"

#include <linux/futex.h>
#include <sys/syscall.h>

static NOINLINE int *word_of_finished_waiter(void) {
   int word = 0;
   return hide(&word);
}

int main(void) {
   int live = 0, *freed = malloc(sizeof *freed), *dead = word_of_finished_waiter();
   free(hide(freed));
   REQUIRE(syscall(SYS_futex, dead, FUTEX_WAKE_PRIVATE, 1, 0, 0, 0) == 0);
   REQUIRE(syscall(SYS_futex, freed, FUTEX_WAKE_BITSET_PRIVATE, 1, 0, 0, ~0) == 0);
   REQUIRE(syscall(SYS_futex, freed, FUTEX_WAKE_OP_PRIVATE, 1, 1, &live, 0) == 0);
   REQUIRE(syscall(SYS_futex, &live, FUTEX_CMP_REQUEUE_PRIVATE, 1, 1, dead, live) == 0);
}
