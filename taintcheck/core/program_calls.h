/* The moment before a system call of the program's, at which other threads may still be let run. */
#pragma once

#include "core/private.h"

#include "pub_tool_vki.h"

/* The core has not looked at the call yet. The registers hold its number and its arguments. */
void on_call_starting(ThreadId tid);

CORE_FUNCTION(Bool, VG_(is_in_syscall), (ThreadId tid));
CORE_FUNCTION(Bool, VG_(is_exiting), (ThreadId tid));
/* Gives up the core's lock for a moment. */
CORE_FUNCTION(void, VG_(vg_yield), (void));

/* For a thread that is waiting for its turn: whether it has had one since `watch_for_turn`. */
void watch_for_turn(ThreadId tid);
Bool has_had_turn(ThreadId tid);
