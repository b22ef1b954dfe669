/* Handles instructions that set the stack pointer to a computed value: alloca, the end of a
   variable-length array's scope, longjmp, exceptions and switches of stacks. */
#pragma once

#include "amd64/registers.h"
#include "objects/frame_rules.h"
#include "objects/object.h"

typedef struct {
   Object *object;
   Addr ip;
   FrameRule rule;
   Bool is_in_marked_frame; /* the function's locals get marks, and `rule` is based on RBP */
   Bool subtracts;          /* by `sub %rax, %rsp`, as GCC allocates; else it copies a value */
   Int source;              /* the guest state offset of the register copied, or -1 */
   Int spilled_at;          /* the offset from RBP where that value is spilled, or 0 */
   struct Cell *cell;
} StackMove;

void stack_moves_init(void);

/* Generated code calls this just after the instruction. */
void stack_moved(Registers *registers, Addr old_stack_pointer, StackMove *move);

/* Generated code calls this where the size of an alloca block is about to be rounded up; see
   amd64/roundings.h. */
void note_rounding(Registers *registers, UWord reg);

/* Generated code calls this in each round of Clang's loop of stack probes. `reg` holds the address
   of the block that is being made. */
void note_probe(Registers *registers, UWord reg, Long cfa_offset);

/* For the room that the running thread has just made on its stack. */
void make_stack_fresh(Addr start, SizeT size);

void stack_end_thread(ThreadId tid);
