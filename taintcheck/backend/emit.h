/* Turns the operations into machine code. */
#pragma once

#include "backend/operation.h"

/* `ip` is the block's address. Sets is_beyond_us if the code does not fit. */
void emit_operations(Addr ip);

/* Sets the processor's flags for the operation's guard, and returns its condition. */
Condition emit_guard(const Operation *operation);

/* Ends a stub with the operation's call. Its result is in RAX, and all values keep their places. */
void put_call_in_stub(const Operation *call);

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
