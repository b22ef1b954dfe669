/* Speeds up repeated unwinding of the same stack. Unwinding is slow because each load depends on
   the one before. A trail records the stack words that one walk has read, and those can all be
   compared in parallel. */
#pragma once

#include "pub_tool_basics.h"

typedef struct Trail Trail;

/* Looks for an earlier walk from the frame with `sp` and `fp` that would give the same result now.
   `hash` is that of the frames up to there, and `top` is the stack's end. `hint` only spreads the
   trails over the cache. Returns the call stack's number, or 0. */
UInt stack_by_trail(ULong hash, UWord hint, Addr sp, Addr fp, Addr top);

Trail *trail_begin(ULong hash, UWord hint, Addr sp, Addr fp, Addr top);
void trail_add(Trail *trail, Addr word);
/* Records that the walk depends on RBP. `slot` is where it read that value, or 0 if it had it from
   the start. */
void trail_needs_fp(Trail *trail, Addr slot);
void trail_abandon(Trail *trail);
/* Records `stack`, the number of the call stack that the walk has found, and returns it. */
UInt trail_end(Trail *trail, UInt stack);

/* Call when the rules for unwinding change. */
void trails_forget(void);
