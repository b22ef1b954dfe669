/* Records the call stacks of allocations and frees. They are recorded far more often than they are
   read, so this must be fast. */
#pragma once

#include "core/unwinding.h"

#include "pub_tool_basics.h"

/* The stack that VG_(record_ExeContext) would give for the running thread, whose registers are
   `ip`, `sp` and `fp`. Returns its unique number, for VG_(get_ExeContext_from_ECU). */
UInt record_stack(ThreadId tid, Addr ip, Addr sp, Addr fp);

/* Unwinds `frame` up to the one that holds `addr`, which lies no lower than its red zone. Returns
   the top of that frame, or 0 if there is none. */
Addr find_frame_around(ThreadId tid, Addr addr, UnwindRegisters *frame);

/* If set, the core unwinds every stack, for comparison. */
extern Bool unwind_with_core;

/* For the core's own unwinder: steps by our rules where they are enough. Sets `is_for_core` if they
   are not. */
Bool step_to_caller(UnwindRegisters *frame, Addr low, Addr high, Bool *is_for_core);
