/* Turns the operations into machine code. */
#pragma once

#include "amd64/assembler.h"
#include "backend/operation.h"

/* `ip` is the block's address. Sets is_beyond_us if the code does not fit. */
void emit_operations(Addr ip);

/* Sets the processor's flags for the operation's guard, and returns its condition. */
Condition emit_guard(const Operation *operation);

/* Ends a stub with the operation's call. Its result is in RAX, and all values keep their places. */
void put_call_in_stub(const Operation *call);

/* The opcode that loads that many bytes into a vector register; the next one stores them. */
static inline UInt vector_move(UInt size) {
   return OP_LOAD_VECTOR | (size == 4 ? WITH_F3 : size == 8 ? WITH_F2 : 0);
}

/* Pieces of a block's code that a trace has too. */

/* Tests one half of those RegisterParts for unset bits. False, with no code, if that is empty. */
Bool put_test_of_parts(ULong parts, UInt half);
/* Goes before the host's call that stands for one of the program's. It may change RAX. */
void put_return_address(Assembler *code, Addr ip);
/* `target` is the register that has the program's address. */
void put_indirect_jump(Assembler *code, UInt target, Bool is_return);

/* The kinds that have files of their own. */
void emit_vector(const Operation *operation);
void emit_check(const Operation *operation);
void emit_call(const Operation *operation);
void emit_flag_test(const Operation *operation);
void emit_vex_call(const Operation *operation);
void emit_entry(Addr ip);
void emit_exit(const Operation *operation);
void emit_enter(const Operation *operation);
void emit_test_set(const Operation *operation);
void emit_put_aside(const Operation *operation);
void emit_leave_aside(const Operation *operation);
void begin_stubs_aside(void);
