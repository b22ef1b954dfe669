// Compilers fill unnamed slots next to an array, and never read them.
// expect: clean
// levels: O0
// cflags: -fstack-protector-strong
#include "test.h"

#define UNPROTECTED NOINLINE __attribute__((no_stack_protector))
#pragma GCC diagnostic ignored "-Wunused-parameter"

typedef struct {
   int low, high;
} Pair;

// NOLINTNEXTLINE(misc-unused-parameters)
static inline __attribute__((always_inline)) int trace(int level) { return 0; }
static NOINLINE Pair make_pair(void) { return (Pair){1, 2}; }
static void release(char **text) { free(*text); }

/* `week[7] = 1` has the same code. */
static UNPROTECTED void with_empty_inlined_function(void) {
   int week[7];
   trace(1);
   keep(week);
}

static UNPROTECTED void with_discarded_result(void) {
   int three[3];
   make_pair();
   keep(three);
}

static UNPROTECTED int with_clean_up(long length) {
   __attribute__((cleanup(release))) char *text = malloc(8);
   keep(text);
   if (length > 5)
      return 1;
   char name[12];
   keep(name);
   return 2;
}

int main(void) {
   char line[100];
   with_empty_inlined_function();
   with_discarded_result();
   snprintf(line, sizeof line, "%d", with_clean_up(opaque(7)));
   puts(line);
   exit(0); /* With no epilogue, nothing reads the canary. */
}
