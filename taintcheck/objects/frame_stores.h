/* Finds the instructions with which a function stores straight into its own frame. */
#pragma once

#include "objects/code.h"

typedef struct {
   Int offset; /* from the CFA */
   UInt size;
   Addr ip;
} FrameStore;

/* Whether the opcode is one of the usual moves to memory, or from it. */
Bool is_store(UInt opcode);
Bool is_plain_load(UInt opcode);

/* Whether the sweep is at such a store. */
Bool is_frame_store(const Sweep *sweep, FrameStore *store);

/* The same for any instruction with such an operand. */
Bool is_frame_operand(const Sweep *sweep, FrameStore *store);

Bool takes_address_of(const FunctionShape *function, Int offset);

/* Whether the function has the stack protector's canary. Sets `store` if its place is clear. */
Bool find_canary(const FunctionShape *function, FrameStore *store);

/* Whether the instruction at `ip` is `rep stos` or `rep movs`, or near enough to finish for one. */
Bool is_in_block_store(const FunctionShape *function, Addr ip);
