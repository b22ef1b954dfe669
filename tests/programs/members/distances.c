// expect: clean
// levels: O0
// flags: --sub-objects=yes --unmarked-pointers=report
/* Correct uses of the distance between two members, which have different marks. */
#include "test.h"

#include <stddef.h>

struct record {
   int id;
   char name[16];
   int age;
   char city[16];
   int last;
};

static struct record global;

NOINLINE static void measure(struct record *record, char *copy) {
   char *base = (char *)record;
   char *name = record->name;
   char *city = record->city;
   copy[name - base] = 1;
   copy[city - name] = 2;
   copy[64 + (base - city)] = 3;
   memset(copy + (strchr(name, 0) - base), 4, opaque(4));
}

/* These add a distance to one of its own ends, or move a member's pointer to a copy. */
NOINLINE static void travel(struct record *record, struct record *copy) {
   char *base = (char *)record;
   char *name = record->name;
   char *city = record->city;
   char *reached = name + (city - name);
   reached[1] = 1;
   reached = base + (city - base);
   reached[1] = 2;
   reached = city - (city - name);
   reached[1] = 3;
   reached = (char *)copy + (city - base);
   reached[1] = 4;
   reached = city + ((char *)copy - base);
   reached[1] = 5;
}

int main(void) {
   struct record local = {0};
   struct record *block = calloc(1, sizeof *block);
   struct record *copy = calloc(2, sizeof *copy);
   struct record *records[] = {block, &local, &global};
   for (int index = 0; index < 3; index++) {
      measure(records[index], (char *)copy);
      travel(records[index], copy);
   }
   free(block);
   free(copy);
}
