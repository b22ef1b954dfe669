// expect: Invalid write of size 1
// levels: O0
// flags: --sub-objects=yes
// says: is 0 bytes after member "code" of size 8 in struct record
// says: It lands 0 bytes inside member "is_admin" of size 4 in struct record
// says: It is 12 bytes inside a block of size 16 alloc'd
// errors: 1
#include "test.h"

struct record {
   int id;
   char code[8];
   int is_admin;
};

int main(void) {
   struct record *record = calloc(1, sizeof *record);
   strcpy(record->code, hide("0123456789")); /* BAD */ // NOLINT(*insecureAPI*)
   free(record);
}
