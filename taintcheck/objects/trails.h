/* Remembers walks of the stack. Each step of a walk must wait for the last one's load. A trail
   lists the words that a walk has read, and those can all be compared at once. */
#pragma once

#include "core/unwinding.h"

typedef struct Trail Trail;

/* A walk goes on from `start`, after frames that have `hash`, in a stack that ends at `top`.
   Returns the number that an earlier walk from there has found, if it would again; or else 0. */
UInt stack_by_trail(ULong hash, UnwindRegisters start, Addr top);

Trail *trail_begin(ULong hash, UnwindRegisters start, Addr top);
void trail_add(Trail *trail, Addr word);
/* The walk depends on RBP, which it has read at `slot`; or has had from the start, if that is 0. */
void trail_needs_fp(Trail *trail, Addr slot);
void trail_abandon(Trail *trail);
/* Returns `stack`, the number of what the walk has found. */
UInt trail_end(Trail *trail, UInt stack);

/* When the rules for unwinding change. */
void trails_forget(void);
