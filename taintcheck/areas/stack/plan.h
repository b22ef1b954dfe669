/* The cells of each function's frame. Offsets count from the frame's origin: the CFA, or RBP where
   the CFA is at no fixed distance from the locals. */
#pragma once

#include "analysis/idioms.h"
#include "analysis/variables.h"
#include "areas/stack/cells.h"
#include "objects/frame_rules.h"

typedef struct FramePlan {
   const FunctionShape *shape; /* of the part with the function's entry */
   const FunctionInfo *info;   /* NULL without debug information */
   Object *object;
   const HChar *name; /* found for the first report */
   const FrameVariables *variables;
   Cell *cells; /* in the order of `variables`, most of which have one */
   UInt cell_count;
   Cell **cells_by_variable; /* NULL for one that has none */
   /* Its start moves down as deeper addresses are seen, since not every frame's size is
      recorded. */
   Cell *whole;
   struct _WordFM *unnamed; /* lists of the cells of unnamed objects, by offset; or NULL */
   Canary canary;
   struct LifeEnds *life_ends;  /* NULL until they are looked for */
   struct Vacancies *vacancies; /* likewise */
} FramePlan;

/* Where one running frame's cells lie. */
typedef struct {
   Addr cfa;
   Addr origin;
   Addr realigned_origin; /* 0 if there is none, or it is not known */
} FramePlace;

/* Whether the frame's locals can be found at an instruction with that rule. */
static inline Bool has_locals_under(const FrameRule *rule) {
   const FunctionShape *shape = rule->function;
   return rule->cfa_kind != CFA_OTHER && !shape->is_outermost && !shape->is_signal_frame &&
          !(shape->prologue.is_realigned && rule->cfa_kind == CFA_FROM_RSP);
}

/* Whether the function never moves the stack pointer, and has any locals in the red zone. */
static inline Bool is_leaf(const FunctionShape *shape) {
   return shape->deepest_offset <= sizeof(Addr);
}

FramePlan *make_plan(Object *object, const FrameRule *rule);

static inline FramePlan *plan_for(Object *object, const FrameRule *rule) {
   return LIKELY(rule->function->plan) ? rule->function->plan : make_plan(object, rule);
}

/* `base` is the value of the register that the rule names. */
static inline FramePlace place_of(const FramePlan *plan, const FrameRule *rule, Addr base) {
   const FunctionShape *shape = plan->shape;
   if (UNLIKELY(rule->cfa_kind == CFA_BEHIND_RBP))
      return (FramePlace){*(const Addr *)(base + rule->cfa_offset), base, 0};
   FramePlace place = {base + rule->cfa_offset, base + rule->cfa_offset, 0};
   if (UNLIKELY(shape->prologue.alignment))
      place.realigned_origin =
         ((place.cfa - FRAME_POINTER_OFFSET - shape->prologue.bytes_before_alignment) &
          -(Addr)shape->prologue.alignment) -
         shape->prologue.bytes_after_alignment;
   return place;
}

static inline Range range_of_cell(const Cell *cell, const FramePlace *place) {
   Addr origin = cell->is_realigned ? place->realigned_origin : place->origin;
   return (Range){origin + cell->start, cell->end - cell->start};
}

static inline Bool is_in_canary(const FramePlan *plan, Long offset) {
   return (ULong)(offset - plan->canary.offset) < plan->canary.size;
}

/* NULL for NULL. */
static inline Cell *cell_of_placed(const FramePlan *plan, const Placed *placed) {
   return placed ? plan->cells_by_variable[placed - plan->variables->all] : NULL;
}

/* The variable's cell that the instruction at `ip` would mean by `addr`, or NULL. */
Cell *cell_at(const FramePlan *plan, const FramePlace *place, Addr addr, Addr ip);

/* A new cell, which lasts for the rest of the run. */
Cell *add_cell(Cell cell);
Cell *cell_with_id(UInt id);
UInt cell_count(void);

/* Whether the function is unoptimised, and RBP lies FRAME_POINTER_OFFSET below its origin. */
static inline Bool is_plain_frame(const FramePlan *plan, const FrameRule *rule) {
   return plan->info && !plan->info->compilation.is_optimised && !plan->info->has_other_base &&
          rule->function == plan->shape && rule->cfa_kind == CFA_FROM_RBP &&
          rule->cfa_offset == FRAME_POINTER_OFFSET && !plan->shape->prologue.is_realigned;
}

/* The plan of the frame under that rule, if it is plain; else NULL. */
static inline FramePlan *plain_frame_under(Object *object, const FrameRule *rule) {
   FramePlan *plan =
      has_locals_under(rule) && rule->cfa_kind == CFA_FROM_RBP ? plan_for(object, rule) : NULL;
   return plan && is_plain_frame(plan, rule) ? plan : NULL;
}

/* False only if the function is known to keep nothing below the stack pointer. */
Bool has_red_zone(const FramePlan *plan);

/* The rest is for frames that are not realigned, and offsets from their origin. */

/* The variable that holds the offset, and is in scope at `ip`; in any scope if `ip` is 0. */
Cell *variable_cell_at(const FramePlan *plan, Long offset, Addr ip);

/* The stretch around an offset in no variable, up to the variables on both sides. */
typedef struct {
   Int start, end;
   const Cell *below, *above; /* NULL at an end of the frame */
} Gap;
Gap gap_around(const FramePlan *plan, Long offset);

/* The variable of unknown size that the instruction at `ip` would mean by the offset, or NULL. */
const Variable *unsized_variable_at(const FramePlan *plan, Long offset, Addr ip);
