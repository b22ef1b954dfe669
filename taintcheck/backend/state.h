/* Reads and writes the guest state and its shadow, in whole words and vectors only: a processor
   stalls when it loads more than the latest store has written.

   Stores bound the speed of generated code, so registers are written late, and only if the code
   ahead may read them. An operation that can fault notes what RIP and RSP should be. */
#pragma once

#include "amd64/registers.h"
#include "analysis/liveness.h"
#include "backend/operation.h"

#include "libvex.h"

/* `ip` is what RIP holds at the start. Unless `ahead` has a body, the general registers are written
   at once, as VEX would. */
void begin_state(Addr ip, const CodeAhead *ahead, VexRegisterUpdates updates);

/* The size is at most 16. */
Value get_state(Int offset, UInt size, Bool as_vector);
void put_state(Int offset, UInt size, Value value);

/* Adds an operation that can fault; at `address`, if it has one. */
Operation *add_faulting(OperationKind kind, UInt size, Value address);

/* Adds an operation that may call something which unwinds the program's stack. */
Operation *add_unwinding(OperationKind kind, UInt size);

/* What must still be written before a jump to `target`, which is 0 if it is not known. */
LiveSet unwritten_for(Addr target);
/* The same before an exit that raises SIGSEGV at `ip`. */
LiveSet unwritten_for_fault(Addr ip);
void settle_for_exit(LiveSet needed);

/* For a stub that leaves the block for the instruction at `ip`: the writes that are still waiting.
   They go on waiting in the block itself. */
void add_puts_aside(Addr ip);

/* Around code that may read and write the guest state: before it, make the writes that are still
   waiting; after it, forget what the registers hold. */
void settle_state(void);
void forget_state(void);
void forget_general_registers(void);

/* The rest is for traces, which write the registers in a way of their own. */

/* What is known of one word of the guest state. A vector uses the slot of its first word. */
typedef struct {
   Value current;
   Value stored;     /* what memory holds, if that is known */
   Value latest_put; /* the operation */
} Slot;

enum { STATE_SLOTS = sizeof(Registers) / 8 };
Slot *slot_for(UInt word);
/* Adds the write of that word's present value. */
Value add_put(UInt word);
/* The general register, mark or flags that lie at that offset; else 0. */
LiveSet live_bit_at(Int offset);
/* 0 if RIP is not known. */
Addr current_ip(void);
