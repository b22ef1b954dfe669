/* The instructions of a plain frame before which a local's life has surely ended: its block has
   been left, or it is a temporary whose destructor has returned. */
#pragma once

#include "areas/stack/plan.h"

typedef enum { ENDS_BLOCKS, ENDS_TEMPORARY, MAY_END_TEMPORARY, ENDS_NOTHING } EndKind;

typedef struct {
   Addr ip;
   FramePlan *plan;
   EndKind kind;
   Int offset;  /* of the temporary */
   Addr callee; /* that it has just been given to */
} LifeEnd;

/* Those at that instruction, side by side. Each lasts for the rest of the run. */
LifeEnd *life_ends_at(FramePlan *plan, Addr ip, UInt *count);

/* Whether one of them may be about a temporary at that offset. */
Bool may_be_destroyed(FramePlan *plan, Long offset);

/* For MAY_END_TEMPORARY: looks at the callee, if the dynamic linker has found it by now. */
void decide_by_callee(LifeEnd *end);
