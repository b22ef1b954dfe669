/* Each case makes illegal accesses, and prints 1 for each that was reported, else 0. */
#include "test.h"

#include <valgrind/valgrind.h>

enum { ROW = 5, SIZE = 32, TRIES = 64 };

static char g0[SIZE], g1[SIZE], g2[SIZE], g3[SIZE], g4[SIZE];
static _Thread_local char t0[SIZE], t1[SIZE], t2[SIZE], t3[SIZE], t4[SIZE];

/* The address of `target`, with the mark of `own`. */
static char *aimed(char *own, const char *target) {
   return own + (unmarked((uintptr_t)target) - unmarked((uintptr_t)own));
}

static void show(void) {
   static unsigned before;
   unsigned now = VALGRIND_COUNT_ERRORS;
   putchar(now > before ? '1' : '0');
   before = now;
}

static void stray(char *own, const char *target) {
   use(*aimed(own, target));
   show();
}

static int by_address(const void *one, const void *other) {
   return *(char *const *)one < *(char *const *)other ? -1 : 1;
}

/* Every pair, the ends of the row first, so that the middle has to fit in between. */
static void all_pairs(char **row) {
   for (int index = 0; index < ROW; index++)
      row[index][0] = 0;
   qsort(row, ROW, sizeof *row, by_address);
   for (int distance = ROW - 1; distance > 0; distance--)
      for (int low = 0; low + distance < ROW; low++) {
         stray(row[low], row[low + distance]);
         stray(row[low + distance], row[low]);
      }
   putchar(' ');
}

static void rows(void) {
   char l0[SIZE], l1[SIZE], l2[SIZE], l3[SIZE], l4[SIZE];
   all_pairs((char *[]){l0, l1, l2, l3, l4});
   all_pairs((char *[]){g0, g1, g2, g3, g4});
   all_pairs((char *[]){t0, t1, t2, t3, t4});
   char *blocks[ROW];
   for (int index = 0; index < ROW; index++)
      blocks[index] = malloc(100000);
   all_pairs(blocks);
}

static NOINLINE char *take_chunk(char *pool, long index) {
   char *chunk = pool + index * SIZE;
   VALGRIND_MEMPOOL_ALLOC(pool, chunk, SIZE);
   return chunk;
}

/* The middle one is freed last, and tried from both sides. */
static void chunks(void) {
   char *pool = malloc(4096), *row[ROW];
   VALGRIND_CREATE_MEMPOOL(pool, 0, 0);
   for (int index = 0; index < ROW; index++)
      row[index] = take_chunk(pool, index + 1);
   all_pairs(row);
   VALGRIND_MEMPOOL_FREE(pool, row[2]);
   for (int index = 0; index < ROW; index++)
      stray(row[index], row[2]);
}

static NOINLINE void lend_local(char **pointer, char *target) {
   char local[SIZE] = "";
   *pointer = hide(local);
   stray(local, target);
}

/* Each pair of digits is one pointer, before and after its area's end. */
static void stale(void) {
   char *target = calloc(1, 1);
   for (int index = 0; index < TRIES; index++) {
      char *block = malloc(3000), *copy = hide(block);
      stray(block, target);
      free(block);
      stray(copy, target);
   }
   putchar(' ');
   for (int index = 0; index < TRIES; index++) {
      char *local = NULL;
      lend_local(&local, target);
   }
   free(target);
}

static void no_area(void) {
   for (int index = 0; index < TRIES; index++) {
      char *block = malloc(20), *freed = malloc(20), *copy = hide(freed);
      free(freed);
      stray(block, copy);
      stray(copy, copy);
      stray(block, block + opaque(20));
      keep(block);
   }
}

/* Each group is a load, a string function, a system call, and a copy that runs past the target. */
static void routes(void) {
   int ends[2];
   REQUIRE(pipe(ends) == 0);
   char *own = malloc(3000), buffer[SIZE];
   for (int index = 0; index < TRIES; index++) {
      char *pointer = aimed(own, calloc(8, 1));
      use(*pointer);
      show();
      memset(pointer, 0, opaque(8));
      show();
      use(write(ends[1], pointer, 8));
      show();
      memcpy(buffer, pointer, opaque(9));
      show();
      putchar(' ');
   }
   free(own);
}

/* Prints how far the blocks have spread, in slots for each that is live. */
static void churn(void) {
   enum { LIVE = 1000, SLOT = 512 };
   static char *blocks[LIVE];
   uintptr_t lowest = UINTPTR_MAX, highest = 0;
   for (unsigned round = 0, state = 1; round < 100 * LIVE; round++) {
      state = state * 1103515245 + 12345;
      char **block = &blocks[(state >> 16) % LIVE];
      free(*block);
      *block = state >> 30 ? malloc(SLOT - 1) : NULL;
      if (*block && (uintptr_t)*block < lowest)
         lowest = (uintptr_t)*block;
      if ((uintptr_t)*block > highest)
         highest = (uintptr_t)*block;
   }
   printf("%f", (double)(highest - lowest) / SLOT / LIVE);
}

int main(int argc, char **argv) {
   static const struct {
      const char *name;
      void (*run)(void);
   } cases[] = {{"rows", rows},       {"chunks", chunks}, {"stale", stale},
                {"no_area", no_area}, {"routes", routes}, {"churn", churn}};
   for (size_t index = 0; index < sizeof cases / sizeof *cases; index++)
      if (argc == 2 && strcmp(argv[1], cases[index].name) == 0)
         cases[index].run();
}
