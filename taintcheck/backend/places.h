/* Where values are while code is emitted. A value is in a register, at its home in memory, or both;
   one that was read from the guest state stays there until an instruction needs it.

   Nothing here changes the processor's flags. */
#pragma once

#include "amd64/registers.h"
#include "backend/operation.h"

/* RAX, RDX and vector 0 are scratch, and never hold a value from one operation to the next. */
enum { STATE_BASE = RBP, MARKS_BASE = R13, ALWAYS_ZERO = R12, SCRATCH_VECTOR = 0 };
/* The two bases point this far into their parts, so that one byte reaches all general registers. */
enum { BASE_BIAS = 128 };

/* Bits 0 to 15 stand for the general registers, and the rest for vectors. */
typedef UInt RegisterSet;
enum { FIRST_VECTOR = 16 };
#define CALLER_SAVED                                                                               \
   (1U << RCX | 1U << RSI | 1U << RDI | 1U << R8 | 1U << R9 | 1U << R10 | 1U << R11 | 0xFFFE0000U)

Operand state_at(Int offset);

void begin_places(Assembler *code);
void begin_operation(Operation *operation);
void end_operation(void);

/* These hold for the rest of the operation. The second is memory if this is the last use. */
UInt in_register(Value value);
Operand anywhere(Value value);
Operand address_of(const Operation *operation);

/* A register for the result: one that an operand may be leaving; one that no operand is in; and one
   that starts with `value`. Fetch the other operands first. */
UInt result_register(void);
UInt separate_register(void);
UInt register_starting_with(Value value);

/* Copies the value into a register that is not allocated, or is about to be lost. */
void load_value(Assembler *code, UInt reg, Value value);

/* Before that part of the guest state changes; and after `value` has been stored there. */
void leave_state(Int offset, UInt size);
void note_stored(Value value, Int offset);

/* The registers that a call would spoil, and that later operations need. */
RegisterSet registers_at_risk(void);
/* Before and after the arguments of a call that always happens are loaded. */
void save_from_call(void);
void lose_to_call(RegisterSet spoilt);
