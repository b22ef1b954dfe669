// expect: clean
// levels: O2 Os
// In each function the compiler keeps one call for two blocks, and may count it to the wrong one.
#include "test.h"

static long total;
static const char *volatile shown = "shown";

static NOINLINE void look(const char *text) { total += (long)strlen(text); }
static NOINLINE void tick(void) { total++; }

static NOINLINE char *fill(char *to, long size) {
   memset(to, 'x', size - 1);
   to[size - 1] = 0;
   return to;
}

static NOINLINE void by_name(const char *other, long way) {
   if (way) {
      char own[24];
      fill(own, sizeof own);
      look(own);
   } else {
      look(other);
   }
   tick();
}

static NOINLINE void by_result(const char *other, long way) {
   if (way) {
      char own[24];
      look(fill(own, sizeof own));
   } else {
      look(other);
   }
   tick();
}

static NOINLINE void by_early_return(char *text, long way) {
   if (way) {
      char own[24];
      text = own;
      fill(text, sizeof own);
      look(text);
      tick();
      return;
   }
   look(text);
   tick();
}

/* The pointer stays in a register of its own, and the merged call gets a copy. */
static NOINLINE void by_copy(const char *text, long way) {
   if (way) {
      char own[24];
      fill(own, sizeof own);
      text = own;
      look(text);
   } else {
      look(text);
   }
   total += text != NULL;
}

#define ON_ONE_LINE(text, way)                                                                     \
   if (way) {                                                                                      \
      char own[12];                                                                                \
      (text) = fill(own, sizeof own);                                                              \
      look(text);                                                                                  \
   } else                                                                                          \
      look(text)

static NOINLINE void by_macro(const char *text, long way) {
   ON_ONE_LINE(text, way);
   tick();
}

/* The first block has no call left of its own. */
static NOINLINE void through_other_block(const char *other, long way) {
   if (way == 1) {
      char first[33];
      fill(first, sizeof first);
      look(first);
   } else {
      if (way) {
         char second[8];
         fill(second, sizeof second);
      }
      look(other);
   }
   tick();
}

/* The other branch is left with one instruction, which has the block's line. */
static NOINLINE long beside_a_lone_move(const char *first, const char *other, long way) {
   long kept = 0;
   if (way) {
      char own[8];
      fill(own, sizeof own);
      look(first);
      kept = (unsigned char)*shown;
      look(own);
   } else {
      look(other);
   }
   tick();
   return kept;
}

int main(void) {
   char other[] = "other";
   for (long way = 0; way < opaque(3); way++) {
      by_name(hide(other), way);
      by_result(hide(other), way);
      by_early_return(hide(other), way);
      by_copy(hide(other), way);
      total += beside_a_lone_move(hide(other), hide(other), way);
      by_macro(hide(other), way);
      through_other_block(hide(other), way);
   }
   printf("%ld\n", total);
}
