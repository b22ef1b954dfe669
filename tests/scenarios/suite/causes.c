/* Bugs that each show at several lines, and pairs that only look like one bug. The first argument
   names the function, and the number of arguments picks a way through it. */
#include "test.h"

static void *checked_alloc(size_t size) { return hide(malloc(size)); }
static void release(void *block) { free(hide(block)); }

static void freed_too_soon(int way) {
   char *key = checked_alloc(8);
   release(key);
   if (way)
      use(key[0]); // first use
   else
      use(key[1]); // second use
}

static void freed_apart(int way) {
   char *one = checked_alloc(8), *other = checked_alloc(8);
   release(one);
   release(other);
   use(one[way]);   // one block
   use(other[way]); // another block
}

static char *short_copy(const char *text) {
   char *copy = checked_alloc(strlen(text));
   for (size_t index = 0; index <= strlen(text); index++)
      copy[index] = text[index]; // short copy
   return copy;
}

static void no_room_for_end(int way) {
   char *copy = NULL;
   for (int round = 0; round <= way; round++)
      copy = short_copy("word");
   use(copy[opaque(4)]);
}

static char *new_row(void) { return checked_alloc(4); }

static void overrun_apart(int way) {
   char *one = new_row(), *other = new_row();
   one[opaque(4)] = (char)way; // one overrun
   use(other[opaque(4)]);      // another overrun
}

static void never_set(int way) {
   char *row = new_row();
   if (way && row[0]) // first branch
      puts("set");
   if (!way && row[1]) // second branch
      puts("set");
}

static void unset_apart(int way) {
   char *one = checked_alloc(4);
   char *other = checked_alloc(4);
   if (one[way]) // one value
      puts("set");
   if (other[way]) // another value
      puts("set");
}

int main(int count, char **words) {
#define RUN_IF_NAMED(name) (strcmp(words[1], #name) == 0 ? name(count - 2) : (void)0)
   RUN_IF_NAMED(freed_too_soon);
   RUN_IF_NAMED(freed_apart);
   RUN_IF_NAMED(no_room_for_end);
   RUN_IF_NAMED(overrun_apart);
   RUN_IF_NAMED(never_set);
   RUN_IF_NAMED(unset_apart);
}
