// expect: Invalid write of size 1
// says: 1 bytes before member "body"
// flags: --sub-objects=yes
// levels: O0
// errors: 1
#include "test.h"

struct note {
   long id;
   char title[8], body[8];
};

int main(void) {
   struct note *note = calloc(1, sizeof *note + 8);
   for (int at = 15; at >= -1; at--)
      note->body[at] = 1; /* BAD */
   free(note);
}
