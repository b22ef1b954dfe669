/* Follows what a trace puts on the program's stack, and in both shadows of that. A load takes the
   value that was stored, and a store is sunk if it is overwritten, or its function returns, before
   anything else could read it. So a small callee leaves no frame in memory.

   The frames that the trace itself has begun are *private* until one of their addresses escapes: no
   pointer from elsewhere can lead there. Any other access may touch all the rest of the stack. */
#pragma once

#include "backend/operation.h"

void begin_stack_memory(void);

/* At each instruction. `frame_pointer` is NO_VALUE unless RBP is one. True if RSP is at no known
 * distance from where it was. */
Bool follow_stack_pointers(Value stack_pointer, Value frame_pointer);
Bool is_from_stack_pointer(Value address);
/* Whether the access is at a constant distance from either of the two. */
Bool is_on_stack(const Operation *access);

/* Nothing below that address is in use: a function is about to start there, or has ended. */
void begin_frames_below(Value address);
void end_frames_below(Value address);

/* Each takes the access that has just been added, to any memory, and may drop it. The first returns
   the loaded value. */
Value follow_load(Operation *load);
void follow_store(Operation *store);
void follow_test(Operation *test);
/* For one that may read and write: a DO_SWAP, or a DO_NOTHING that stands for a helper's. */
void follow_change(const Operation *access);

/* Before a helper that may read all memory, and write where a pointer leads. */
void expose_stack(const Value *pointers, UInt count);
