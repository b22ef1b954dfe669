// expect: clean
// Trims, overlays, refills, resizes and moves some mappings at random, and uses what is left of
// each.
#include "mapping.h"

enum { REGIONS = 58, PAGES = 24, STEPS = 20000 };

typedef struct {
   char *base;
   char *pages[PAGES]; /* each from the call that last mapped it; NULL if it is not ours */
} Region;

static Region regions[REGIONS];

static long pick(long below) {
   static unsigned long state = 13;
   state = state * 6364136223846793005UL + 1442695040888963407UL;
   return (long)(state >> 33) % below;
}

static void own(Region *region, long first, long count, char *start) {
   for (long page = 0; page < count; page++)
      region->pages[first + page] = start ? start + page * PAGE : NULL;
}

static long run_from(const Region *region, long first, int is_ours) {
   long end = first;
   while (end < PAGES && (region->pages[end] != NULL) == is_ours)
      end++;
   return end - first;
}

static void release(Region *region) {
   for (long page = 0; page < PAGES; page++)
      if (region->pages[page])
         munmap(region->pages[page], PAGE);
   own(region, 0, PAGES, NULL);
}

/* Another region may have taken the hole. */
static void refill(Region *region, long first, long count) {
   char *wanted = region->base + first * PAGE;
   // NOLINTNEXTLINE(performance-no-int-to-ptr)
   char *start = map_with(pick(2) ? wanted : (char *)unmarked((uintptr_t)wanted), count * PAGE, 0);
   if (distance(wanted, start) == 0)
      own(region, first, count, start);
   else
      munmap(start, count * PAGE);
}

static void resize(Region *region, long first, long count) {
   long wanted = 1 + pick(PAGES - first);
   char *old = region->pages[first];
   char *start = mremap(old, count * PAGE, wanted * PAGE, MREMAP_MAYMOVE);
   if (start == MAP_FAILED)
      return;
   own(region, first, count, NULL);
   if (distance(old, start) != 0) {
      release(region);
      region->base = start;
      first = 0;
   }
   own(region, first, wanted, start);
}

static void change(Region *region) {
   long first = pick(PAGES), ours = run_from(region, first, 1), action = pick(8);
   long count = 1 + pick(ours ? ours : run_from(region, first, 0));
   if (!region->base || action == 0) {
      release(region);
      own(region, 0, count, region->base = map(count * PAGE));
   } else if (!ours) {
      refill(region, first, count);
   } else if (action < 4) {
      munmap(region->pages[first], count * PAGE);
      own(region, first, count, NULL);
   } else if (action < 6) {
      own(region, first, count, map_with(region->pages[first], count * PAGE, MAP_FIXED));
   } else {
      resize(region, first, count);
   }
}

int main(void) {
   for (int step = 0; step < STEPS; step++) {
      change(&regions[pick(REGIONS)]);
      const Region *region = &regions[pick(REGIONS)];
      long one = pick(PAGES), other = pick(PAGES), run = run_from(region, one, 1);
      if (!run)
         continue;
      region->base[opaque(one * PAGE)] = 1;
      memset(hide(region->pages[one] + PAGE - 1), 2, (run - 1) * PAGE + 1);
      if (region->pages[other])
         region->pages[one][opaque((other - one) * PAGE)] = 3;
   }
}
