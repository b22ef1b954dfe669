// expect: Invalid read of size 1
// levels: O0
// flags: --sub-objects=yes
// says: local variable "record" of size 16 in leave_pointer
// errors: 1
#include "test.h"

struct record {
   int id;
   char code[8];
   int flags;
};

static char *code;

static void leave_pointer(void) {
   struct record record = {0};
   code = hide(record.code);
}

int main(void) {
   leave_pointer();
   return use(*code); /* BAD */
}
