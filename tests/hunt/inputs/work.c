/* A search tree: input for the compilers, and work for Boehm's collector. */
#include <stdio.h>
#include <stdlib.h>

#ifdef COLLECTED
#include <gc.h>
#define calloc(count, size) GC_MALLOC((count) * (size))
#endif

struct node {
   struct node *sides[2];
   unsigned key;
};

static struct node *root;

static unsigned insert(unsigned key) {
   unsigned depth = 0;
   struct node **link = &root;
   for (; *link; depth++)
      link = &(*link)->sides[key > (*link)->key];
   *link = calloc(1, sizeof **link);
   (*link)->key = key;
   return depth;
}

int main(void) {
   unsigned long depths = 0;
   for (unsigned step = 0; step < 100000; step++)
      depths += insert(step * 2654435761U);
   printf("%lu\n", depths);
}
