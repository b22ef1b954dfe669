// expect: clean
// levels: Og O1 O2 Os
// needs: slot-in-use gcc O2
// One register holds the slot's address for every round, and then for a result with no name.
#include "test.h"

typedef struct {
   char bytes[40];
} Text;

static NOINLINE void fill(char *to, long size) { memset(to, 'x', size); }

static NOINLINE Text make(void) {
   Text text;
   fill(text.bytes, sizeof text);
   return text;
}

static NOINLINE int last_of(const char *text) { return use(text[39]); }

int main(void) {
   for (long round = opaque(40); round > 0; round--) {
      {
         char own[40];
         fill(own, sizeof own);
         last_of(own);
      }
      use(round);
      last_of(make().bytes);
   }
}
