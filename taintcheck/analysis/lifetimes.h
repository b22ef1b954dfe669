/* Where lives end in an optimised function, other than at its return.

   An optimiser lets variables and temporaries share memory, and moves single instructions across
   the edges of their blocks. So the question is asked of a slot of the frame, not of a variable:
   is it sure that nothing lives in the slot when this instruction runs? Offsets count from the
   CFA. */
#pragma once

#include "objects/frame_rules.h"

/* A slot that holds a variable of an inner block, or a temporary with an inlined destructor. */
typedef struct {
   Int start, end;
   Int end_of_temporary; /* of the longest, from `start`; equal to `start` if there is none */
   Int unused;           /* the cache compares every byte */
   Addr destructor;      /* an instruction of one of the temporaries' */
} WatchedSlot;

enum { MOST_WATCHED_SLOTS = 64 };

/* An instruction that is the first to be of use after some slots have fallen empty. */
typedef struct {
   Addr ip;
   ULong slots; /* one bit for each */
} SlotEnd;

/* The slots are followed by the ends, and both are sorted. */
typedef struct {
   UInt slot_count, end_count;
   WatchedSlot slots[];
} SlotEnds;

static inline SlotEnd *first_end_in(const SlotEnds *found) {
   return (SlotEnd *)(found->slots + found->slot_count);
}

/* For VG_(free). */
SlotEnds *find_slot_ends(const FunctionShape *function);

typedef struct {
   Addr ip; /* any byte of the function's running instruction: a call, or else the access itself */
   Long offset;
   Bool is_write;
} SlotAccess;

typedef enum {
   MAY_BE_OCCUPIED,
   SURELY_EMPTY,
   EMPTY_UNLESS_WRITTEN, /* the function has handed the address on again, perhaps to be filled */
} Occupancy;

Occupancy occupancy_at(const FunctionShape *function, UInt slot, SlotAccess access);
