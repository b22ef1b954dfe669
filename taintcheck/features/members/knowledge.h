/* What registers and Clang's spill slots hold, and how much of that outlasts a run. */
#pragma once

#include "amd64/registers.h"
#include "features/members/values.h"
#include "objects/object.h"

#include "pub_tool_tooliface.h"

#define MAX_SLOTS 12

typedef struct {
   Value registers[GENERAL_REGISTERS];
   Value slots[MAX_SLOTS];
   Long slot_offsets[MAX_SLOTS]; /* from RBP; 0 for a slot that is not in use */
   UInt next_slot;
} Knowledge;

/* NULL if nothing is known of that place in the frame. */
Value *spilled_at(Knowledge *known, Long offset);
void note_spill(Knowledge *known, Long offset, const Value *value);

Bool is_kept_by_callee(UInt number);

typedef enum {
   BREAK_AT_LIMIT, /* VEX takes only so many instructions at once */
   BREAK_AT_CALL,
   BREAK_AFTER_ENTRY, /* Clang spills `this` once, for the whole function */
} Break;

/* Leaves what will still hold for the run that starts at `next`, or for any key of the caller's. */
void hand_over(const Knowledge *known, const Object *object, Addr next, Break cause);
/* `known` starts out zeroed. This adds statements to the block. */
void take_over(Knowledge *known, const Object *object, Addr start, IRSB *block);
