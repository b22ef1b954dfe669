/* Answers questions from the sorted list of uses that addresses.c has made. */
#include "analysis/frame_uses.h"

#include "analysis/model.h"
#include "base/search.h"

#include "pub_tool_mallocfree.h"

static const FrameUse *first_use_from(const Analysis *analysis, Long offset) {
   return analysis->uses +
          COUNT_LEADING(index, analysis->use_count, analysis->uses[index].offset < offset);
}

FrameUses uses_between(const FunctionShape *function, Long start, Long end) {
   const Analysis *analysis = analysis_of(function);
   return (FrameUses){first_use_from(analysis, start), first_use_from(analysis, end)};
}

/* For each block, the first instruction that writes all of the range, and the first that needs it.
 */
typedef struct {
   Addr written_at, needed_at;
   Bool is_seen;
} Firsts;

static Firsts *find_firsts(const Analysis *analysis, Long start, Long end) {
   Firsts *firsts = new_items(analysis->block_count, sizeof *firsts);
   FrameUses uses = uses_between(analysis->shape, start, end);
   FOR_EACH_USE(use, uses) {
      Firsts *own = &firsts[step_at(analysis, use->ip)->block];
      Bool fills = use->kinds == USE_WRITES && use->is_exact && use->offset == start &&
                   use->size >= end - start;
      Addr *first = fills ? &own->written_at : &own->needed_at;
      if ((fills || use->kinds & (USE_READS | USE_ESCAPES)) && (!*first || use->ip < *first))
         *first = use->ip;
   }
   return firsts;
}

Bool may_be_used_unwritten(const FunctionShape *function, Long start, Long end) {
   const Analysis *analysis = analysis_of(function);
   const Step *entry = step_at(analysis, analysis->shape->start);
   if (!are_all_uses_known(function) || !entry)
      return True;
   Firsts *firsts = find_firsts(analysis, start, end);
   UInt *pending = new_items(analysis->block_count, sizeof *pending), count = 0;
   Bool is_needed = False;
   pending[count++] = entry->block;
   firsts[entry->block].is_seen = True;
   while (count && !is_needed) {
      UInt index = pending[--count];
      const Firsts *own = &firsts[index];
      is_needed = own->needed_at && (!own->written_at || own->needed_at <= own->written_at);
      FOR_EACH_EXIT(edge, &analysis->blocks[index]) {
         if (own->written_at || firsts[edge->to].is_seen)
            continue;
         firsts[edge->to].is_seen = True;
         pending[count++] = edge->to;
      }
   }
   VG_(free)(firsts);
   VG_(free)(pending);
   return is_needed;
}

Bool holds_place_at(const FunctionShape *function, Addr ip, UInt reg, Long *offset) {
   const Analysis *analysis = analysis_of(function);
   const Step *step = analysis->is_understood ? step_at(analysis, ip) : NULL;
   Held held = step ? held_before(analysis, step).of[reg] : (Held){HOLDS_NO_PLACE, 0, 0};
   *offset = held.low;
   return held.kind == HOLDS_EXACT_PLACE;
}
