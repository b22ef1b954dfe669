/* Each line with a comment leaves the member that it names, and lands in the second. */
#include "test.h"

struct inner {
   long before;
   short cells[4];
   long after;
};

struct outer {
   long head;
   int slots[4];
   char name[8];
   struct inner one, many[2];
   int grid[2][3];
   long gap;
   struct outer *next;
};

struct leading {
   int counts[2];
   int total;
};

struct text_first {
   char text[8];
   long length;
};

static struct outer global, globals[3], *global_pointer;
static const char too_long[] = "0123456789";

static void set(int *numbers, long index) { numbers[index] = 1; /* slots name */ }

static void clear(char *text, long index) { text[index] = 0; /* name one */ }

static char *name_of(struct outer *outer) { return outer->name; }

static void through_pointer(struct outer *outer, int one, int four, long eight) {
   outer->slots[four] = 1;                   /* slots name */
   outer->slots[-one] = 1;                   /* slots head */
   outer->name[eight] = 1;                   /* name one */
   outer->name[-one] = 1;                    /* name slots */
   use(outer->slots[four]);                  /* slots name */
   outer->slots[opaque(4)] = 1;              /* slots name */
   outer->one.cells[four] = 1;               /* cells after */
   outer->many[one].cells[four] = 1;         /* cells after */
   outer->many[one + one].before = 1;        /* many grid */
   outer->grid[one][four - one] = 1;         /* grid gap */
   outer[one].slots[four] = 1;               /* slots name */
   outer->next->slots[four] = 1;             /* slots name */
   global_pointer->slots[opaque(4)] = 1;     /* slots name */
   *(outer->name + eight) = 1;               /* name one */
   memcpy(outer->name, too_long, eight + 1); /* name one */
   memset(outer[one].name, 0, opaque(9));    /* name one */
   name_of(outer)[eight] = 1;                /* name one */
   set(&outer->slots[one], opaque(3));
   char *kept = outer->name;
   kept[eight] = 1; /* name one */
}

static void in_locals(int one, int four) {
   struct outer local = {0};
   struct outer locals[3] = {0};
   local.slots[four] = 1;           /* slots name */
   local.many[one].cells[four] = 1; /* cells after */
   locals[one].slots[four] = 1;     /* slots name */
   for (int i = 0; i <= four + four; i++)
      locals[one].name[i] = 1;           /* name one */
   memset(locals[2].name, 0, opaque(9)); /* name one */
   clear(local.name, opaque(8));
}

static void in_globals(int one, int four) {
   global.slots[four] = 1;                  /* slots name */
   global.many[one].cells[four] = 1;        /* cells after */
   globals[one].slots[four] = 1;            /* slots name */
   memset(global.name, 0, opaque(9));       /* name one */
   memset(globals[one].name, 0, opaque(9)); /* name one */
}

static void in_first_members(struct leading *leading, struct text_first *text, int two) {
   leading->counts[two] = 1; /* counts total */
#ifdef __clang__
   keep(text);
#else
   text->text[4L * two] = 1; /* text length, with gcc */
#endif
}

int main(void) {
   int one = (int)opaque(1);
   int four = (int)opaque(4);
   struct outer *pair = calloc(2, sizeof *pair);
   pair->next = global_pointer = pair + 1;
   through_pointer(pair, one, four, opaque(8));
   in_locals(one, four);
   in_globals(one, four);
   struct leading leading = {0};
   struct text_first text = {0};
   in_first_members(&leading, &text, one + one);
   free(pair);
}
