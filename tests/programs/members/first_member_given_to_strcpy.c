// expect: Invalid write of size 1
// says: 0 bytes after member "user" of size 8
// flags: --sub-objects=yes
// levels: O0
// errors: 1
#include "test.h"

struct account {
   char user[8];
   long rights, spare;
};

int main(void) {
   struct account *entry = calloc(1, sizeof *entry), copy = {"", 1, 2};
   memcpy(entry, &copy, opaque(sizeof copy));
   strcpy(entry->user, hide("twelve chars")); /* BAD */
   free(entry);
}
