// The scan goes from one copy to the next, by headers that only memcpy has written.
// expect: clean
#include "arena.h"

typedef struct Cell {
   char extra_words;
   struct Cell *next;
} Cell;

enum { COUNT = 8 };
static Arena from, to;

static NOINLINE size_t size_of(const Cell *cell) {
   return sizeof *cell + cell->extra_words * sizeof(long);
}

static NOINLINE Cell *new_cell(char extra_words, Cell *next) {
   Cell *cell = (Cell *)take(&from, sizeof *cell + extra_words * sizeof(long));
   *cell = (Cell){extra_words, next};
   return cell;
}

static NOINLINE Cell *copy(const Cell *cell) {
   return cell ? memcpy(take(&to, size_of(cell)), cell, size_of(cell)) : NULL;
}

int main(void) {
   open_arena(&from, map_arena(), 0);
   open_arena(&to, map_arena(), 0);
   Cell *list = NULL;
   for (int index = 0; index < COUNT; index++)
      list = new_cell((char)(index % 3), list);
   int count = 0;
   for (char *scan = (char *)copy(list); scan < to.base + to.used; count++) {
      Cell *cell = (Cell *)scan;
      cell->next = copy(cell->next);
      scan += size_of(cell);
   }
   REQUIRE(count == COUNT);
   return 0;
}
