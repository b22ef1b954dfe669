/* Fills one of the tool's tables in the way that its argument names. To get there quickly, it first
   moves that table's count close to the limit, as a debugger would. */
#include "checked.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>

enum { ENOUGH = 100 };

static void set_count(off_t address, uint32_t count) {
   int memory = open("/proc/self/mem", O_WRONLY);
   REQUIRE(pwrite(memory, &count, sizeof count, address) == sizeof count);
   close(memory);
}

static void live_blocks(void) {
   for (int round = 0; round < ENOUGH; round++)
      keep(malloc(8));
}

static void short_lived_blocks(void) {
   for (int round = 0; round < ENOUGH << 14; round++)
      free(hide(malloc(8)));
}

static NOINLINE void descend(int depth) { /* NOLINT(misc-no-recursion) */
   char local[8];
   keep(local);
   if (depth)
      descend(depth - 1);
}

static void deep_calls(void) { descend(ENOUGH); }

static void empty_arrays(void) {
   for (int round = 0; round < ENOUGH; round++) {
      char empty[opaque(0)];
      keep(empty);
   }
}

static void *use_thread_local(void *unused) {
   static __thread char own[16];
   keep(own);
   return unused;
}

static void threads(void) {
   pthread_t thread = 0;
   for (int round = 0; round < ENOUGH; round++)
      REQUIRE(!pthread_create(&thread, NULL, use_thread_local, NULL) &&
              !pthread_join(thread, NULL));
}

/* Arguments: the way, then each count's address and its new value. */
int main(int argc, char **argv) {
   static const struct {
      const char *name;
      void (*run)(void);
   } ways[] = {
      {"live-blocks", live_blocks}, {"short-lived-blocks", short_lived_blocks},
      {"deep-calls", deep_calls},   {"empty-arrays", empty_arrays},
      {"threads", threads},
   };
   for (int index = 2; index + 1 < argc; index += 2)
      set_count(strtol(argv[index], NULL, 16), strtol(argv[index + 1], NULL, 10));
   show_checking();
   for (size_t index = 0; index < sizeof ways / sizeof *ways; index++)
      if (strcmp(argv[1], ways[index].name) == 0)
         ways[index].run();
}
