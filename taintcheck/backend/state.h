/* Reads and writes the guest state and its shadow, in whole words and vectors only: a processor
   stalls when it loads more than the latest store has written.

   RIP, RSP and the flags change at nearly every instruction, so they are written only where
   something could look. An operation that can fault notes what the first two should be. */
#pragma once

#include "backend/operation.h"
#include "base/range.h"

#include "libvex.h"

/* `ip` is what RIP holds at the start. `fixed_code` cannot change, so it may be read ahead to see
   whether the flags are needed. */
void begin_state(Addr ip, Range fixed_code, VexRegisterUpdates updates);

/* The size is at most 16. */
Value get_state(Int offset, UInt size, Bool as_vector);
void put_state(Int offset, UInt size, Value value);

/* Adds an operation that can fault; at `address`, if it has one. */
Operation *add_faulting(OperationKind kind, UInt size, Value address);

/* Adds an operation that may call something which unwinds the program's stack. */
Operation *add_unwinding(OperationKind kind, UInt size);

/* Before an exit. `target` is 0 if it is not known, or the core will look at the flags. */
Bool needs_flags_at(Addr target);
void settle_for_exit(Addr target);

/* Before, and after, code that may read and write any of it. */
void settle_state(void);
void forget_state(void);
