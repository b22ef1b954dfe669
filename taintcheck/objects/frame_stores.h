/* Stores straight into a frame, as found in a function's bytes. Nothing marks where instructions
   start, so a few of those found may be none. */
#pragma once

#include "objects/frame_rules.h"

typedef struct {
   Int offset; /* from the CFA */
   UInt size;
} FrameStore;

/* Finds the first from `*ip` on, and moves `*ip` past it. */
Bool next_frame_store(const FunctionShape *function, Addr *ip, FrameStore *store);

/* Whether the function has the stack protector's canary. Sets `store` if its place is clear. */
Bool find_canary(const FunctionShape *function, FrameStore *store);

/* Whether the instruction at `ip` is `rep stos` or `rep movs`, or near enough to finish for one. */
Bool is_in_block_store(const FunctionShape *function, Addr ip);
