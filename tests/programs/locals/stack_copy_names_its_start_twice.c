// Each `&low` can get a mark of its own, so the length's mark does not cancel the source's.
// expect: clean
// defaults: debian
// needs: stack-copy clang O0
#include "test.h"

static char copy[4096];
static char *volatile high;

static NOINLINE void save(void) {
   long low = 0;
   memcpy(copy, &low, high - (char *)&low);
   keep(copy);
}

static NOINLINE void go_deeper(void) {
   char room[200] = "";
   keep(room);
   save();
   keep(room);
}

int main(void) {
   long top = 0;
   high = hide(&top);
   go_deeper();
   high = NULL;
}
