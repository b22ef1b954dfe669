// expect: Invalid write of size 1
// levels: O0
// flags: --sub-objects=yes
// says: is 4 bytes inside a block of size 16 free'd
// says: Invalid write of size 1
// says: a block that was free'd long ago
// errors: 2
#include "test.h"

struct record {
   int id;
   char code[8];
   int flags;
};

static char *code_of_freed_record(void) {
   struct record *record = malloc(sizeof *record);
   char *code = record->code;
   free(hide(record));
   return code;
}

int main(void) {
   char *stale = code_of_freed_record();
   struct record *next = malloc(sizeof *next);
   keep(next->code);
   stale[opaque(0)] = 1; /* BAD */
   for (int i = 0; i < 700000; i++)
      code_of_freed_record();
   stale[opaque(0)] = 2;
   free(next);
}
