/* Builds a heap, prints each block's name and address, and runs its arguments as monitor commands.
   In those, @NAME is a block's address. An argument that starts with '!' changes the heap. */
#include "test.h"

#include <valgrind/memcheck.h>

static struct {
   const char *name;
   uintptr_t inverted; /* so that this table points to nothing */
} names[32];
static int name_count;

static void *volatile held, *volatile inside, *volatile counted, *volatile measured;
static void *volatile vague, *volatile stale;
static char pool[64] __attribute__((aligned(16)));

static void *named(const char *name, void *block) {
   names[name_count].name = name;
   names[name_count++].inverted = ~unmarked((uintptr_t)block);
   printf("%s %p\n", name, block);
   return block;
}

static void **make(const char *name, size_t size) { return named(name, calloc(1, size)); }
static void *without_mark(void *pointer) { return (void *)unmarked((uintptr_t)pointer); }

static uintptr_t address_of(const char *name, size_t length) {
   for (int index = 0; index < name_count; index++)
      if (strlen(names[index].name) == length && strncmp(names[index].name, name, length) == 0)
         return ~names[index].inverted;
   abort();
}

/* Blocks are listed by address. Siblings have one size, so both tools place them in this order. */
static void lose_trees(void) {
   static const char *const parts[2][4] = {{"root1", "left1", "right1", "leaf1"},
                                           {"root2", "left2", "right2", "leaf2"}};
   for (int tree = 0; tree < 2; tree++) {
      /* The leaf comes first, so the search meets it before its root. */
      void **leaf = make(parts[tree][3], 8);
      void **root = make(parts[tree][0], 100);
      for (int side = 0; side < 2; side++)
         root[1 - side] = make(parts[tree][1 + side], 24);
      *(void **)root[1] = leaf;
   }
}

static void build(void) {
   lose_trees();
   void **holder = held = make("holder", 400);
   char *target = holder[2] = make("target", 500);
   inside = target + 40;
   long *array = (long *)make("array", 608);
   array[0] = 3;
   counted = without_mark(array + 1);
   long *text = (long *)make("text", 708);
   text[0] = 700;
   measured = without_mark(text + 1);
   vague = without_mark((char *)make("vague", 800) + 20);
}

static void lose_list(void) {
   void *head = NULL;
   for (long index = 0; index < opaque(200000); index++) {
      void **node = calloc(1, 8);
      *node = head;
      head = node;
   }
   *make("head", 16) = head;
}

static void lose_chunks(void) {
   VALGRIND_MALLOCLIKE_BLOCK(pool, 32, 0, 1);
   VALGRIND_MALLOCLIKE_BLOCK(pool + 32, 16, 0, 1);
   named("chunk1", pool);
   named("chunk2", pool + 32);
}

static void reuse_address(void) {
   free(stale = malloc(48));
   make("reused", 48);
}

static void change(const char *what) {
   if (strcmp(what, "build") == 0)
      build();
   else if (strcmp(what, "list") == 0)
      lose_list();
   else if (strcmp(what, "chunks") == 0)
      lose_chunks();
   else if (strcmp(what, "reuse") == 0)
      reuse_address();
   else if (strcmp(what, "allocate") == 0)
      make("late", 900);
   else if (strcmp(what, "drop") == 0)
      vague = NULL;
   else
      free(hide(malloc(1)));
}

static void expand(const char *command, char *line, size_t size) {
   const char *at = strchr(command, '@');
   size_t length = at ? strspn(at + 1, "abcdefghijklmnopqrstuvwxyz12") : 0;
   if (at)
      snprintf(line, size, "%.*s%#lx%s", (int)(at - command), command, address_of(at + 1, length),
               at + 1 + length);
   else
      snprintf(line, size, "%s", command);
}

/* Old pointers on the stack and in registers would be found too. */
static NOINLINE void wipe(void) {
   char stack[16384];
   memset(stack, 0, sizeof stack);
   keep(stack);
   __asm__ volatile(".irp r, rcx, rdx, rsi, rdi, r8, r9, r10, r11\n mov $0, %%\\r\n .endr" ::
                       : "rcx", "rdx", "rsi", "rdi", "r8", "r9", "r10", "r11");
}

int main(int argc, char **argv) {
   static char line[200];
   setvbuf(stdout, NULL, _IONBF, 0);
   for (int index = 1; index < argc; index++) {
      if (argv[index][0] == '!') {
         change(argv[index] + 1);
         continue;
      }
      expand(argv[index], line, sizeof line);
      VALGRIND_PRINTF("> %s\n", argv[index]);
      wipe();
      VALGRIND_MONITOR_COMMAND(line);
   }
}
