/* A ring of freed blocks. It is seldom searched. */
#include "marks/history.h"

#define RING_SIZE (1U << 17)

static FreedBlock *ring;
static ULong added;

void history_init(void) { ring = reserve_table(RING_SIZE * sizeof *ring); }

void history_add(FreedBlock block) { ring[added++ % RING_SIZE] = block; }

/* Age 0 is the latest. Returns NULL past the oldest. */
static const FreedBlock *block_of_age(ULong age) {
   return age < added && age < RING_SIZE ? &ring[(added - 1 - age) % RING_SIZE] : NULL;
}

const FreedBlock *history_by_mark(Mark mark) {
   /* A loop asks about the same mark again and again. */
   static Mark last_asked;
   static const FreedBlock *block;
   if (mark == last_asked)
      return block && block->mark == mark ? block : NULL;
   last_asked = mark;
   block = block_of_age(0);
   for (ULong age = 1; block && block->mark != mark; age++)
      block = block_of_age(age);
   return block;
}

const FreedBlock *history_by_address(Addr addr) {
   const FreedBlock *block = block_of_age(0);
   for (ULong age = 1; block && addr - block->range.start > block->range.size; age++)
      block = block_of_age(age);
   return block;
}
