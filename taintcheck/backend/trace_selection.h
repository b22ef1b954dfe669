/* What selection does differently in a trace. Nothing that is rare has code there: a check that
   fails, a fault or a helper's call leaves the trace, and the instruction runs again outside it. */
#pragma once

#include "amd64/unset_registers.h"
#include "backend/select.h"

void begin_trace_selection(void);
/* With `holds_slow_paths`, the trace does not leave in the middle of the block for one. */
void begin_block_of_trace(Addr ip, CodeAhead ahead, Bool holds_slow_paths);
void begin_instruction_of_trace(Addr ip);

/* For each block. The trace runs only if the parts that it reads are set at its start. */
void note_parts_used(RegisterParts read, RegisterParts overwritten);
RegisterParts parts_read_by_trace(void);

Operation *add_faulting_in_trace(OperationKind kind, UInt size);
/* For the DO_STORE or DO_SWAP that has just been added. */
void add_store_to_trace(Operation *store);
/* It has a way out, unless the instruction's checks often fail. */
Operation *add_check_to_trace(Value address);
/* For any helper of that name. True if its call is needless. */
Bool follow_locals(const HChar *helper, const Value *arguments);
/* NULL if the trace leaves instead. */
Operation *add_call_to_trace(Value guard, const Value *arguments, Bool touches_state);

void restart_on_failure(Operation *operation);
void restart_if(Value guard);
void leave_trace_if(Value guard, Addr target);

/* Each takes the ending of the latest block. The trace goes on at `next`, or else it ends. */
Bool can_lead_to(Ending ending, Addr next);
void join_blocks(Ending ending, Addr next);
void end_trace(Ending ending);
/* How many calls the trace has followed that have not returned, and where the latest returns. */
UInt depth_of_trace(void);
Addr expected_return(void);
