/* Makes illegal reads of one kind, and prints how many it made and how many were reported.
   Usage: strays KIND TRIALS. Build it with -g -O0. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <valgrind/valgrind.h>

enum { BLOCKS = 2000, SIZE = 24 };

static long trials, made;
static volatile char sink;

static size_t pick(size_t count) {
   static uint64_t state = 1;
   state = state * 6364136223846793005U + 1442695040888963407U;
   return (state >> 33) % count;
}

/* Rebuilt from branches, which carry no mark. */
static uintptr_t number_of(const void *pointer) {
   uintptr_t number = 0;
   for (uintptr_t bit = 1; bit; bit <<= 1)
      if ((uintptr_t)pointer & bit)
         number |= bit;
   return number;
}

/* Reads at `target`, through a pointer with the mark of `own`. */
static void stray(const char *own, const char *target) {
   sink = own[(long)(number_of(target) - number_of(own))];
   made++;
}

static void stray_among(char **areas, size_t count) {
   size_t from = pick(count);
   stray(areas[from], areas[(from + 1 + pick(count - 1)) % count]);
}

static void between_blocks(void) {
   static char *blocks[BLOCKS];
   for (size_t index = 0; index < BLOCKS; index++)
      blocks[index] = malloc(1 + pick(300));
   while (made < trials) {
      size_t index = pick(BLOCKS);
      free(blocks[index]);
      blocks[index] = malloc(1 + pick(300));
      stray_among(blocks, BLOCKS);
   }
}

static void between_kinds_once(void) {
   static char global[SIZE];
   static _Thread_local char thread_local[SIZE];
   char local[SIZE] = "";
   char *block = malloc(SIZE);
   char *fresh[] = {local, block};
   char *others[] = {block, local, global, thread_local};
   size_t turn = made % 2;
   char *one = fresh[turn], *other = others[pick(3) ? 2 + pick(2) : turn];
   if (pick(2))
      stray(one, other);
   else
      stray(other, one);
   free(block);
}

static void between_kinds(void) {
   while (made < trials)
      between_kinds_once();
}

static void after_reuse(void) {
   while (made < trials) {
      char *volatile stale = malloc(5000);
      free(stale);
      char *successor = malloc(5000);
      stray(stale, successor); // NOLINT(clang-analyzer-unix.Malloc)
      free(successor);
   }
}

/* The last three sizes leave a span full after eight blocks or after one. */
static const size_t sizes[] = {8, 40, 200, 8191, 65535, 131071};

static void step_from(char **blocks, size_t count, size_t index, size_t size) {
   uintptr_t slot_size = (size + 16) & -16UL;
   for (size_t other = 0; other < count; other++)
      if ((uintptr_t)blocks[other] == (uintptr_t)blocks[index] + slot_size) {
         stray(blocks[index], blocks[other]);
         stray(blocks[other], blocks[index]);
      }
}

/* Frees in bursts, so that holes open between blocks of either mark. */
static void into_next_block(void) {
   enum { COUNT = 120, KINDS = sizeof sizes / sizeof *sizes };
   static char *blocks[COUNT];
   while (made < trials) {
      for (size_t index = 0; index < COUNT; index++)
         if (!blocks[index])
            blocks[index] = malloc(sizes[index % KINDS]);
      for (size_t index = 0; index < COUNT; index++)
         step_from(blocks, COUNT, index, sizes[index % KINDS]);
      for (size_t index = 0; index < COUNT; index++)
         if (pick(2)) {
            free(blocks[index]);
            blocks[index] = NULL;
         }
   }
}

int main(int argc, char **argv) {
   static const struct {
      const char *name;
      void (*run)(void);
   } kinds[] = {{"blocks", between_blocks},
                {"kinds", between_kinds},
                {"stale", after_reuse},
                {"next", into_next_block}};
   for (size_t index = 0; argc == 3 && index < sizeof kinds / sizeof *kinds; index++)
      if (strcmp(argv[1], kinds[index].name) == 0) {
         trials = strtol(argv[2], NULL, 10);
         kinds[index].run();
         printf("%ld %u\n", made, VALGRIND_COUNT_ERRORS);
         return 0;
      }
   fputs("usage: strays blocks|kinds|stale|next TRIALS\n", stderr);
   return 2;
}
