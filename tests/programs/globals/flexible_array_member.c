// expect: clean
#include "test.h"

static struct {
   int count;
   int items[];
} list = {4, {1, 2, 3, 4}}, other = {2, {5, 6}};

int main(void) { printf("%d\n", list.items[opaque(3)] + other.items[opaque(1)]); }
