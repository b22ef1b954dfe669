/* Ends the lives of locals early in optimised code.

   There a mark cannot simply die with its block: the compiler may keep the address in a register
   for the next round of a loop, or for another variable in the same slot. So when a slot falls
   empty, its areas become *vacant*: their marks stay live, but every access through them takes the
   slow path. That asks the analysis whether the slot is surely empty at the function's running
   instruction. If it is not, the slot is *refilled*, and its marks work as before. */
#pragma once

#include "areas/stack/frames.h"

/* The owner's flag for a vacant area's entry. */
#define ENTRY_IS_VACANT (2U << ENTRY_OWNER_SHIFT)

/* Safe for any live mark. */
static inline Bool is_vacant(Mark mark) {
   return UNLIKELY(info_of(mark)->flags & ENTRY_IS_VACANT) && info_of(mark)->kind == AREA_LOCAL;
}

/* An instruction before which some slots fall empty. */
typedef struct Vacating {
   Addr ip;
   UWord is_on; /* all ones, until its slots have been refilled too often to be worth it */
   UInt refills;
   ULong slots;
   FramePlan *plan;
   FrameRule rule;
} Vacating;

/* Whether the function can have any; for a quick test before the next. */
Bool may_have_vacatings(const FunctionInfo *function);
/* The one at that instruction, or NULL. It lasts for the rest of the run. */
Vacating *vacating_at(FramePlan *plan, Addr ip);

/* Generated code calls this before the instruction, if the frame has a handle. */
void vacate_slots(Addr cfa_base, ULong handle, Vacating *vacating);

/* For an area that has just got its cell, in a frame with empty slots. */
void vacate_if_empty(Local *local);

/* The cell for an address in a temporary whose destructor is watched; else NULL. It covers the
   whole frame, since DWARF does not say what the temporary may be a part of. */
Cell *cell_of_temporary_at(FramePlan *plan, Long offset);

/* For an access by the running thread, with a vacant mark. */
Bool is_surely_after_end(Pointer pointer, Bool is_write);
void refill_slot(Mark mark);
