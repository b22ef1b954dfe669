/* The second source file of traced.c. */
#include <stdlib.h>

int sort_two(int (*compare)(const void *, const void *));

int sort_two(int (*compare)(const void *, const void *)) {
   int pair[] = {2, 1};
   qsort(pair, 2, sizeof *pair, compare); /* in sort_two */
   return pair[0];
}
