/* Simple questions about a function's code: what it contains, and what comes next in it. */
#pragma once

#include "amd64/instruction.h"
#include "objects/frame_rules.h"

/* Only a function that makes none may keep data in the red zone, below the stack pointer. */
Bool makes_calls(const FunctionShape *function);

Bool loads_thread_pointer(const FunctionShape *function);

/* The stack protector's guard word. */
typedef struct {
   Int offset; /* from the CFA */
   UInt size;  /* 0 if its place is not known */
   Addr ip;    /* that stores it */
} Canary;

/* Whether the function has one. This reads only the prologue. */
Bool find_canary(const FunctionShape *function, Canary *canary);

/* Whether the instruction at `ip` is `rep stos` or `rep movs`, or near enough to finish for one. */
Bool is_in_block_store(const FunctionShape *function, Addr ip);

/* Whether the function, or one that it calls, copies RBX and R12 to R15 in one go. */
Bool copies_callee_saved_registers(const FunctionShape *function);

/* Whether it rounds a number up to a multiple of 16, other than to make room on the stack. */
Bool rounds_up_to_16(const FunctionShape *function);

/* Whether the instruction at `ip` can run again before its function returns. True if that is not
   known. */
Bool is_in_loop(Addr ip);

/* The first call from `ip` on, in the order of addresses; `ip` if there is none. */
Addr next_call(const FunctionShape *function, Addr ip);

/* Whether a return comes after `ip`, in the order of addresses, with no call before it. */
Bool returns_before_a_call(const FunctionShape *function, Addr ip);

/* Whether the function can return a word that it loads from [start, end) of its frame. */
Bool returns_from_frame(const FunctionShape *function, Long start, Long end);

/* For code by Clang at -O0: whether its slow instruction selector made the instruction at `ip`.
   `start` is an earlier instruction, with no jump between the two. */
Bool is_from_slow_selector(const FunctionShape *function, Addr start, Addr ip);

/* For tools that list a function, not for rules: calls `visit` for each instruction of one part. */
void list_instructions(const FunctionShape *part, void (*visit)(Addr ip, const Instruction *found));

/* These take a symbol's code, which needs no unwind rules. */

/* Whether it calls the target, or jumps to it. */
Bool goes_to(Addr start, SizeT size, Addr target);
/* Whether it goes straight to a `ret`, and touches nothing outside its frame. */
Bool is_stub(Addr start, SizeT size);
