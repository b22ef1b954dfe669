/* Instructions that set the stack pointer to a computed value: alloca, the end of a variable-length
   array's block, longjmp, exceptions and switches of stacks. */
#pragma once

#include "amd64/registers.h"
#include "objects/frame_rules.h"
#include "objects/object.h"

typedef struct {
   Object *object;
   Addr ip;
   FrameRule rule;
   Bool is_in_marked_frame; /* `rule` is valid, and follows RBP */
   Bool subtracts;          /* as GCC allocates; any other move copies a value into RSP */
   Int source;              /* the offset of the register copied, or -1 */
   Int spilled_at;          /* where from RBP that value lies too, or 0 */
   struct Cell *cell;
} StackMove;

void stack_moves_init(void);

/* Generated code calls this just after the instruction. */
void stack_moved(Registers *registers, Addr old_stack_pointer, StackMove *move);

/* Generated code calls this where a size is about to be rounded; see amd64/roundings.h. */
void note_rounding(Registers *registers, UWord reg);

/* Generated code calls this in each round of Clang's loop of stack probes. `reg` holds the address
   of the block that is being made. */
void note_probe(Registers *registers, UWord reg, Long cfa_offset);

void stack_end_thread(ThreadId tid);
