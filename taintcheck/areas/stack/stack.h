/* Finds the frame and the local at an address, by a walk up the stack. This is for the slow path
   and for reports. */
#pragma once

#include "areas/area.h"

struct Cell;

extern const AreaClass local_areas;

/* The whole of the stack that the thread was created with. */
Range stack_of_thread(ThreadId tid);

/* VG_INVALID_THREADID if `addr` is on no thread's own stack. */
ThreadId thread_with_stack_at(Addr addr);

/* One call that has yet to return. */
typedef struct {
   Addr ip, stack_pointer, frame_pointer;
   Bool is_innermost;
} Activation;

/* The call whose frame holds `addr`. The innermost one also owns its red zone. */
Bool find_activation(Addr addr, Activation *found);

/* For a local's mark, live or dead: 0 for a whole frame, and the most for a dynamic area. */
SizeT size_of_variable(Mark mark);
/* Whether the mark is for a whole frame, or for a variable of a word at most that is no array. */
Bool may_be_scalar(Mark mark);

/* `facts` has the cell's range, if it has any. */
void describe_cell(const struct Cell *cell, AreaFacts *facts);

/* For an address in a local: False if its function has left the variable's block or inlined call.
   In optimised code the local's area outlives both. */
Bool is_local_in_scope(Addr addr);
