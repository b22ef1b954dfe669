/* For --sub-objects: what is known of the values in registers and in Clang's spill slots, and how
   much of it carries over to the next run of instructions. */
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
   BREAK_AT_LIMIT, /* VEX ended the run at its limit on instructions */
   BREAK_AT_CALL,
   BREAK_AFTER_ENTRY, /* Clang spills `this` once, for the whole function */
} Break;

/* Saves the facts that will still hold in the run that starts at `next`. The caller may use any
   other key in place of an address. */
void hand_over(const Knowledge *known, const Object *object, Addr next, Break cause);
/* Loads the facts that were saved for `start` into `known`, which starts out zeroed. This adds
   statements to the block. */
void take_over(Knowledge *known, const Object *object, Addr start, IRSB *block);
