/* Questions about locals that need a walk up the stack. They are for the slow path and reports. */
#pragma once

#include "report/facts.h"

/* The whole of the stack that the thread was created with. */
Range stack_of_thread(ThreadId tid);
/* VG_INVALID_THREADID if `addr` is on no thread's own stack. */
ThreadId thread_with_stack_at(Addr addr);

/* Widens the live mark of a whole frame down to `addr`, if that is still part of the frame. */
void frame_mark_reach_down(Mark mark, Addr addr);
/* For a local's mark, live or dead: 0 for a whole frame, and the most for a dynamic area. */
SizeT size_of_variable(Mark mark);

/* Whether a memory function is saving or restoring a part of the stack, as continuations do. */
Bool is_copy_of_stack(Pointer pointer, SizeT size);

/* For a dead local's mark: whether its frame has been brought back from a copy of the stack. */
Bool is_in_restored_frame(Pointer pointer);

/* For a live local's mark: whether the access is in the red zone of its frame, where the function
   has yet to push registers, or has popped them already. */
Bool is_in_released_slot(Pointer pointer, SizeT size);

/* `facts` holds a local's mark, live or dead. */
void local_describe(AreaFacts *facts);
AreaFacts local_at(Addr addr);
