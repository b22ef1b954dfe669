/* Caches trails: the stack words that earlier unwinds have read. The cache is set-associative, as
   one caller often alternates between several call stacks. */
#include "objects/trails.h"

/* Words are compared a group at a time, so a trail is padded to a whole number of groups. */
enum { GROUP = 3, MOST_WORDS = 8 * GROUP, PLACES = 256, WAYS = 4 };

struct Trail {
   Addr sp, top;
   Addr fp, fp_mask;
   UInt stack, count;
   struct {
      const Addr *place;
      Addr value;
   } words[MOST_WORDS];
};

/* The keys lie apart, so that a search reads one line of the processor's cache. */
static ULong keys[PLACES][WAYS];
static Trail trails[WAYS][PLACES];
static UChar latest_ways[PLACES];
static ULong era;

void trails_forget(void) { era++; }

static UInt place_for(UWord hint, Addr sp) { return (hint ^ sp / 16) % PLACES; }

static inline Bool still_holds(const Trail *trail, Addr sp, Addr fp, Addr top) {
   if (trail->sp != sp || trail->top != top || ((trail->fp ^ fp) & trail->fp_mask))
      return False;
   for (const typeof(*trail->words) *word = trail->words; word < trail->words + trail->count;
        word += GROUP)
      if ((*word[0].place ^ word[0].value) | (*word[1].place ^ word[1].value) |
          (*word[2].place ^ word[2].value))
         return False;
   return True;
}

UInt stack_by_trail(ULong hash, UWord hint, Addr sp, Addr fp, Addr top) {
   UInt place = place_for(hint, sp);
   for (UInt way = 0; way < WAYS; way++)
      if (keys[place][way] == hash + era && still_holds(&trails[way][place], sp, fp, top))
         return trails[way][place].stack;
   return 0;
}

Trail *trail_begin(ULong hash, UWord hint, Addr sp, Addr fp, Addr top) {
   UInt place = place_for(hint, sp), way = latest_ways[place]++ % WAYS;
   Trail *trail = &trails[way][place];
   keys[place][way] = hash + era;
   trail->sp = sp;
   trail->top = top;
   trail->fp = fp;
   trail->fp_mask = trail->count = 0;
   return trail;
}

void trail_abandon(Trail *trail) { trail->top = 0; }

/* Only what lies between `sp` and `top` is sure to be readable the next time. */
void trail_add(Trail *trail, Addr word) {
   if (trail->count == MOST_WORDS || word < trail->sp || word >= trail->top) {
      trail_abandon(trail);
      return;
   }
   trail->words[trail->count].place = (const Addr *)word;
   trail->words[trail->count++].value = *(const Addr *)word;
}

void trail_needs_fp(Trail *trail, Addr slot) {
   if (slot)
      trail_add(trail, slot);
   else
      trail->fp_mask = ~0UL;
}

UInt trail_end(Trail *trail, UInt stack) {
   for (UInt index = trail->count; index % GROUP; index++)
      trail->words[index] = trail->words[0];
   return trail->stack = stack;
}
