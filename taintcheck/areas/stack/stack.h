/* Finds the frame and the local at an address by unwinding the stack. That is slow, so it is only
   for the slow path and for reports. */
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

/* The size of the variable that a local's mark, live or dead, is for. It is 0 for a whole frame,
   and the largest value for an alloca block or a variable-length array whose size is computed. */
SizeT size_of_variable(Mark mark);
/* Whether the mark is for a whole frame, or for a variable of at most 8 bytes that is not an
   array. */
Bool may_be_scalar(Mark mark);

/* Fills in `facts`. If they have a range, it must be the cell's. */
void describe_cell(const struct Cell *cell, AreaFacts *facts);

/* For an address in a local: False if its function has left the variable's block or inlined call.
   The mark cannot tell, because in optimised code it may outlive both. */
Bool is_local_in_scope(Addr addr);
