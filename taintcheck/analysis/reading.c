/* Decodes a function into steps. Compilers move unlikely code into parts of their own, far from the
   rest, so this follows each jump that leaves the parts known so far. */
#include "analysis/model.h"
#include "objects/sweep.h"

#include "pub_tool_libcbase.h"

static Bool is_in_known_part(const Analysis *analysis, Addr ip) {
   for (UInt index = 0; index < analysis->part_count; index++)
      if (ip >= analysis->parts[index]->start && ip < analysis->parts[index]->end)
         return True;
   return False;
}

/* A jump to any other function is a tail call. */
static Bool is_own_part(const Analysis *analysis, const FunctionShape *part) {
   if (!analysis->info)
      return part->is_fragment;
   return object_at(part->start) == analysis->object &&
          function_info_at(analysis->object, part->start) == analysis->info;
}

static void note_jump_to(Analysis *analysis, Addr target) {
   const FunctionShape *part = is_in_known_part(analysis, target) ? NULL : function_at(target);
   if (!part || !is_own_part(analysis, part))
      return;
   if (analysis->part_count < MOST_PARTS)
      analysis->parts[analysis->part_count++] = part;
   else
      analysis->is_understood = False;
}

static void read_part(Analysis *analysis, const FunctionShape *part, XArray *steps) {
   Sweep sweep = sweep_over(part->start, part->end);
   while (next_instruction(&sweep)) {
      VG_(addToXA)(steps, &(Step){.ip = sweep.ip, .instruction = sweep.instruction});
      if (is_direct_jump(&sweep.instruction))
         note_jump_to(analysis, target_of(&sweep.instruction, sweep.ip));
   }
   analysis->is_understood &= sweep.ip == part->end;
}

/* Each part's steps are in order already, and lie at `firsts` in the list. */
static void gather_parts(Analysis *analysis, XArray *steps, const Word *firsts) {
   analysis->steps = new_items(VG_(sizeXA)(steps), sizeof(Step));
   analysis->step_count = VG_(sizeXA)(steps);
   for (UInt index = 0; index < analysis->part_count; index++) {
      Word place = 0, count = firsts[index + 1] - firsts[index];
      for (UInt other = 0; other < analysis->part_count; other++)
         if (analysis->parts[other]->start < analysis->parts[index]->start)
            place += firsts[other + 1] - firsts[other];
      if (count)
         VG_(memcpy)
      (analysis->steps + place, VG_(indexXA)(steps, firsts[index]), count * sizeof(Step));
   }
}

static void find_labels(Analysis *analysis) {
   FOR_EACH_STEP(step, analysis) {
      Addr target =
         is_direct_jump(&step->instruction) ? target_of(&step->instruction, step->ip) : 0;
      Step *label = target ? step_at(analysis, target) : NULL;
      if (label && label->ip == target)
         label->is_label = True;
      else if (label)
         analysis->is_understood = False;
   }
}

void read_steps(Analysis *analysis) {
   enum { USUAL_LENGTH = 4, LONGEST_HINT = 1 << 16 };
   XArray *steps = new_list(sizeof(Step));
   Word firsts[MOST_PARTS + 1] = {0};
   SizeT size = analysis->shape->end - analysis->shape->start;
   VG_(hintSizeXA)(steps, (Word)VG_MIN(size / USUAL_LENGTH + 1, LONGEST_HINT));
   analysis->parts[analysis->part_count++] = analysis->shape;
   for (UInt index = 0; index < analysis->part_count; index++) {
      read_part(analysis, analysis->parts[index], steps);
      firsts[index + 1] = VG_(sizeXA)(steps);
   }
   gather_parts(analysis, steps, firsts);
   VG_(deleteXA)(steps);
   find_labels(analysis);
}
