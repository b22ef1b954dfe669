// expect: clean
// levels: O0
// flags: --sub-objects=yes --unmarked-pointers=report
/* So many members are passed on that the areas of the first ones are forgotten. */
#include "test.h"

struct row {
   int number;
   char name[8];
   int flags;
};

int main(void) {
   enum { ROWS = 300000 };
   struct row *rows = calloc(ROWS, sizeof *rows);
   char **names = calloc(ROWS, sizeof *names);
   for (long i = 0; i < ROWS; i++)
      names[i] = rows[i].name;
   for (long i = 0; i < ROWS; i++) {
      char *name = names[i];
      name[1] = 'a';
      *name = 'b';
      struct row *row = (struct row *)(name - sizeof(int));
      row->flags = (int)strlen(row->name);
   }
   free(names);
   free(rows);
}
