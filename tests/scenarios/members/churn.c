/* Passes on a member of each struct in a long array, and of many short-lived ones. */
#include "test.h"

struct row {
   int number;
   char name[8];
   int flags;
};

static void name_a_local(void) {
   struct row local;
   keep(local.name);
}

int main(void) {
   enum { ROWS = 300000 };
   struct row *rows = calloc(ROWS, sizeof *rows);
   char *early = rows[2000].name;
   for (long i = 0; i < ROWS; i++) {
      keep(rows[i].name);
      keep(rows->name);
      name_a_local();
      struct row *block = malloc(sizeof *block);
      keep(block->name);
      free(block);
   }
   early[opaque(7)] = 1;
   memset(rows[opaque(ROWS - 1)].name, 0, opaque(9));
   free(rows);
}
