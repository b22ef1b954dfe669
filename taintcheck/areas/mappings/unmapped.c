/* Keeps the recently unmapped pieces in a ring buffer. Only reports search it. */
#include "areas/mappings/unmapped.h"

#include "areas/mappings/mappings.h"

#define RING_SIZE (1U << 14)

static Unmapped *ring;
static ULong added;

void note_unmapped(const Piece *part, MappingCall call) {
   if (!ring)
      ring = reserve_table(RING_SIZE * sizeof *ring);
   ring[added++ % RING_SIZE] = (Unmapped){part->area->mark, part->range, part->making, call};
}

const Unmapped *find_unmapped(Mark mark, Addr addr) {
   for (ULong age = 0; age < added && age < RING_SIZE; age++) {
      const Unmapped *found = &ring[(added - 1 - age) % RING_SIZE];
      if ((!mark || found->mark == mark) && (!addr || range_holds(found->range, addr, 1)))
         return found;
   }
   return NULL;
}
