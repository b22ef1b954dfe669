/* Describes mappings for reports. An area may be partly unmapped, so what is said about it depends
   on the address. */
#include "areas/mappings/describe.h"

#include "areas/mappings/mappings.h"
#include "areas/mappings/unmapped.h"

static AreaFacts facts_of_making(Mark mark, const Making *making) {
   return (AreaFacts){.kind = AREA_MAPPING,
                      .mark = mark,
                      .noun = "mapping",
                      .has_range = True,
                      .range = making->range,
                      .file = making->file,
                      .made_by = making->call.name,
                      .allocated_at = making->call.stack,
                      .allocated_by = making->call.thread};
}

static AreaFacts facts_of_unmapped(const Unmapped *unmapped) {
   AreaFacts facts = facts_of_making(unmapped->mark, &unmapped->making);
   facts.is_dead = True;
   facts.ended_by = unmapped->call.name;
   facts.freed_at = unmapped->call.stack;
   facts.freed_by = unmapped->call.thread;
   return facts;
}

static void describe_mapping(AreaFacts *facts) {
   const MappedArea *area = mapped_area_of(facts->mark);
   const Unmapped *last = area && area->size ? NULL : find_unmapped(facts->mark, 0);
   if (last) {
      *facts = facts_of_unmapped(last);
   } else if (area && area->size) {
      *facts = facts_of_making(area->mark, &area->making);
      facts->range = area->hull;
   } else {
      *facts =
         (AreaFacts){.kind = AREA_MAPPING, .mark = facts->mark, .noun = "mapping", .is_dead = True};
   }
}

static void survey_mappings(Pointer pointer, Scene *scene) {
   const Piece *piece = piece_at(pointer.addr);
   Bool is_own = piece && piece->area->mark == scene->own.mark;
   const Unmapped *unmapped = NULL;
   if (scene->own.kind == AREA_MAPPING && !is_own)
      unmapped = find_unmapped(scene->own.mark, pointer.addr);
   else if (!scene->own.kind && !scene->there.kind && !mapped_bytes(pointer.addr, 1))
      unmapped = pointer.addr ? find_unmapped(NO_MARK, pointer.addr) : NULL;
   if (unmapped)
      *(scene->own.kind ? &scene->own : &scene->there) = facts_of_unmapped(unmapped);
   else if (is_own)
      scene->own = facts_of_making(scene->own.mark, &piece->making);
   else if (scene->own.kind == AREA_MAPPING && range_holds(scene->own.range, pointer.addr, 1))
      scene->own.is_dead = True;
   if (piece && scene->own.kind && !scene->there.kind)
      scene->there = facts_of_making(piece->area->mark, &piece->making);
}

/* With no `find`, the address of a pointer with no mark keeps Memcheck's description. */
const AreaClass mapping_areas = {.describe = describe_mapping, .survey = survey_mappings};
