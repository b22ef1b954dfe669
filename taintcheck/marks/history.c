/* Keeps the recently freed blocks in a ring buffer. Searches are linear, as they are rare. */
#include "marks/history.h"

#include "marks/address_space.h"

#define RING_SIZE (1U << 17)
#define SEARCH_BITS 10

typedef struct {
   Mark mark;
   ULong added; /* how many blocks had been added when it was last run */
   const FreedBlock *found;
} Search;

static FreedBlock *ring;
static ULong added;

void history_init(void) { ring = reserve_table(RING_SIZE * sizeof *ring); }

FreedBlock *history_add(void) { return &ring[added++ % RING_SIZE]; }

/* Age 0 is the latest. Returns NULL past the oldest. */
static const FreedBlock *block_of_age(ULong age) {
   return age < added && age < RING_SIZE ? &ring[(added - 1 - age) % RING_SIZE] : NULL;
}

/* A loop asks about the same few marks again and again, so each search is cached, and a repeat
   looks only at the blocks that were freed since. */
const FreedBlock *history_by_mark(Mark mark) {
   static Search searches[1 << SEARCH_BITS];
   Search *search = &searches[mark * 0x9E3779B97F4A7C15ULL >> (64 - SEARCH_BITS)];
   if (search->mark != mark)
      *search = (Search){.mark = mark};
   const FreedBlock *block = NULL;
   for (ULong age = 0; age < added - search->added && (block = block_of_age(age)); age++) {
      if (block->mark == mark) {
         search->found = block;
         break;
      }
   }
   search->added = added;
   return search->found && search->found->mark == mark ? search->found : NULL;
}

const FreedBlock *history_by_address(Addr addr) {
   const FreedBlock *block = block_of_age(0);
   for (ULong age = 1; block && addr - block->range.start > block->range.size; age++)
      block = block_of_age(age);
   return block;
}
