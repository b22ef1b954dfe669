// expect: Invalid read of size 1
// says: local variable "line"
// levels: O2
// errors: 1
// The end inside the loop is switched off after a few rounds. The one after the loop is not.
#include "test.h"

static const char *volatile last;

int main(void) {
   for (long round = opaque(500); round > 0; round--) {
      {
         char line[24] = "a line";
         last = hide(line);
         use((long)strlen(last));
      }
      use(round);
   }
   return use((long)strlen(last)); /* BAD */
}
