/* Answers the commonest questions about a frame from a short outline of its uses. Unlike the whole
   analysis, that lasts for the rest of the run, and the cache can keep it. */
#include "analysis/answers.h"
#include "analysis/frame_bottom.h"
#include "analysis/model.h"
#include "base/search.h"

typedef struct {
   Int offset;
   UInt kinds;
} UsedPlace;

typedef struct Outline {
   UInt place_count;
   UShort are_all_uses_known, may_use_red_zone;
   UsedPlace places[]; /* sorted */
} Outline;

static Bool is_first_at_its_offset(const Analysis *analysis, const FrameUse *use) {
   return use == analysis->uses || use[-1].offset != use->offset;
}

static Range make_outline(const FunctionShape *function) {
   const Analysis *analysis = analysis_of(function);
   FrameUses uses = {analysis->uses, analysis->uses + analysis->use_count};
   SizeT size = sizeof(Outline);
   FOR_EACH_USE(use, uses)
      size += is_first_at_its_offset(analysis, use) ? sizeof(UsedPlace) : 0;
   Outline *outline = new_items(0, size);
   outline->are_all_uses_known = analysis->is_understood && !analysis->shape->prologue.is_realigned;
   outline->may_use_red_zone = !calls_from_below_locals(analysis);
   FOR_EACH_USE(use, uses) {
      if (is_first_at_its_offset(analysis, use))
         outline->places[outline->place_count++].offset = use->offset;
      outline->places[outline->place_count - 1].kinds |= use->kinds;
   }
   return (Range){(Addr)outline, size};
}

static const Outline *outline_of(const FunctionShape *function) {
   if (!function->outline)
      ((FunctionShape *)function)->outline = answer_for(function, ANSWER_OUTLINE, make_outline);
   return function->outline;
}

Bool are_all_uses_known(const FunctionShape *function) {
   return outline_of(function)->are_all_uses_known;
}

Bool may_use_red_zone(const FunctionShape *function) {
   return outline_of(function)->may_use_red_zone;
}

UInt kinds_of_use(const FunctionShape *function, Long start, Long end) {
   const Outline *outline = outline_of(function);
   const UsedPlace *places = outline->places;
   UInt kinds = outline->are_all_uses_known ? 0 : USE_ANY;
   for (UInt next = COUNT_LEADING(index, outline->place_count, places[index].offset < start);
        next < outline->place_count && places[next].offset < end; next++)
      kinds |= places[next].kinds;
   return kinds;
}
