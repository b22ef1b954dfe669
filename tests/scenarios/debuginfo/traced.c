/* Prints a stack that runs through an inlined call, the C library and another source file. */
#include <stdlib.h>
#include <valgrind/valgrind.h>

int sort_two(int (*compare)(const void *, const void *));

static inline __attribute__((always_inline)) void show(void) {
   VALGRIND_PRINTF_BACKTRACE("stack\n"); /* in show */
}

static int compare(const void *left, const void *right) {
   show(); /* in compare */
   return *(const int *)left - *(const int *)right;
}

int main(void) { return sort_two(compare) - 1; /* in main */ }
