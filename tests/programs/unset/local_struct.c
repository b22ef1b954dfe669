// expect: Use of uninitialised value of size 8
// says: created by a stack allocation\n +at .* second
// says: It comes from local variable "list" of size 16 in second
// levels: O0
// defaults: debian
#include "test.h"

struct list {
   long count;
   int *items;
};
static int total;

static NOINLINE void fill(struct list *list) { list->items[0] = 1; /* BAD */ }

static NOINLINE void first(void) {
   struct list list = {1, &total};
   fill(hide(&list));
}

static NOINLINE void second(void) {
   struct list list;
   list.count = 1;
   fill(hide(&list));
}

int main(void) {
   first();
   second();
}
