/* Caches trails: the stack words that earlier unwinds have read. The cache is two-way
   set-associative, as one caller often alternates between two call stacks. */
#include "objects/trails.h"

enum { MOST_WORDS = 24, PLACES = 256, WAYS = 2 };

struct Trail {
   ULong key;
   Addr sp, top;
   Addr fp, fp_mask;
   UInt stack, count;
   Int offsets[MOST_WORDS]; /* from `sp` */
   Addr words[MOST_WORDS];
};

static Trail trails[PLACES][WAYS];
static UChar latest_ways[PLACES];
static ULong era;

void trails_forget(void) { era++; }

static UInt place_for(ULong hash, Addr sp) { return (hash ^ sp / 16) % PLACES; }

static inline Bool still_holds(const Trail *trail, ULong hash, UnwindRegisters start, Addr top) {
   if (trail->key != hash + era || trail->sp != start.sp || trail->top != top)
      return False;
   Addr differences = (trail->fp ^ start.fp) & trail->fp_mask;
   for (UInt index = 0; index < trail->count; index++)
      differences |= *(const Addr *)(start.sp + trail->offsets[index]) ^ trail->words[index];
   return differences == 0;
}

UInt stack_by_trail(ULong hash, UnwindRegisters start, Addr top) {
   UInt place = place_for(hash, start.sp);
   for (UInt way = 0; way < WAYS; way++) {
      if (still_holds(&trails[place][way], hash, start, top)) {
         latest_ways[place] = way;
         return trails[place][way].stack;
      }
   }
   return 0;
}

Trail *trail_begin(ULong hash, UnwindRegisters start, Addr top) {
   UInt place = place_for(hash, start.sp);
   Trail *trail = &trails[place][latest_ways[place] ^= 1];
   trail->key = hash + era;
   trail->sp = start.sp;
   trail->top = top;
   trail->fp = start.fp;
   trail->fp_mask = trail->count = 0;
   return trail;
}

void trail_abandon(Trail *trail) { trail->top = 0; }

/* Only what lies between `sp` and `top` is sure to be readable the next time. */
void trail_add(Trail *trail, Addr word) {
   Addr offset = word - trail->sp;
   if (trail->count == MOST_WORDS || offset >> 31 || word >= trail->top) {
      trail_abandon(trail);
      return;
   }
   trail->offsets[trail->count] = (Int)offset;
   trail->words[trail->count++] = *(const Addr *)word;
}

void trail_needs_fp(Trail *trail, Addr slot) {
   if (slot)
      trail_add(trail, slot);
   else
      trail->fp_mask = ~0UL;
}

UInt trail_end(Trail *trail, UInt stack) { return trail->stack = stack; }
