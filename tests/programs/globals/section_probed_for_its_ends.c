// expect: Invalid write of size 8
// needs: section-probe gcc O0
// errors: 1
// A test runner may read the entry beyond each end of its section, but not write there.
#include "test.h"

typedef struct {
   long magic;
   const char *name;
} Case;

#define CASE(name)                                                                                 \
   static Case name __attribute__((used, section(".cases"), aligned(8))) = {77, #name}
CASE(one);
CASE(two);

int main(void) {
   Case *first = hide(&one), *end = hide(&one);
   while (first[-1].magic == 77)
      first--;
   while (end->magic == 77)
      end++;
   REQUIRE(end - first == 2);
   *(volatile long *)hide(end) = opaque(end->magic); /* BAD */
}
