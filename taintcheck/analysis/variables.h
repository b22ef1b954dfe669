/* Where DWARF's variables lie in a function's frame, and which of them an instruction means by an
   offset. Offsets count from the frame's origin: the CFA, or RBP where the CFA is at no fixed
   distance from the locals. Each look-up takes logarithmic time. */
#pragma once

#include "objects/dwarf/variables.h"
#include "objects/frame_rules.h"

/* The return address and the saved RBP. */
#define FRAME_POINTER_OFFSET 16
/* Keeps sums of offsets within an Int, whatever the debug information says. */
#define LARGEST_OFFSET (1 << 29)

typedef struct {
   const Variable *variable;
   Int offset, end;
   Bool is_realigned; /* the offsets count from the realigned stack pointer instead */
   Bool is_vague;     /* one of FunctionInfo's `vague` */
} Placed;

/* A stretch of the frame whose variables overlap, since their lives do not. */
typedef struct {
   Int start, end;
   Bool is_realigned;
   const Placed *first, *last;
   const Placed *longest; /* the first that reaches to `end` */
} SharedSlot;

typedef struct FrameVariables {
   const Placed *all; /* sorted by offset, with the realigned ones last */
   UInt count;
   const SharedSlot *slots; /* likewise */
   UInt slot_count;
   struct Tenancy *tenancies; /* see variables.c */
   UInt tenancy_count;
} FrameVariables;

/* For the part with the function's entry. `info` may be NULL. The result lasts for the rest of the
   run, and leaves out the variables that cannot be placed. */
const FrameVariables *variables_of(FunctionShape *shape, const FunctionInfo *info);

/* The last slot that starts at or below the offset, or NULL. */
const SharedSlot *slot_up_to(const FrameVariables *variables, Long offset, Bool is_realigned);

/* Steps through the slot's variables that are in scope at `ip`, in no set order. Start with
   `*position` at 0. Returns NULL after the last. */
const Placed *next_in_scope(const FrameVariables *variables, const SharedSlot *slot, Addr ip,
                            UInt *position);

/* The variable that holds the offset and is in scope at `ip`; in any scope if `ip` is 0. One of
   known size comes before a vague one, and then the lowest first. NULL if there is none. */
const Placed *variable_at(const FrameVariables *variables, Long offset, Addr ip);
