/* Keeps marks out of shared memory, which can change without a store to that address: through a
   file, a second mapping or another process. The old mark would then stay with the new value. */
#pragma once

#include "base/range.h"

#include "pub_tool_basics.h"

/* The smallest range that covers all writable shared memory. While it is empty, stores need no
   extra code. */
extern Range shared_hull;

void shared_memory_init(void);

/* Call after each system call that succeeds. */
void shared_memory_note_call(UInt number, const UWord *arguments, Addr result);

void shared_memory_note_writable(Addr start, SizeT size);
void shared_memory_note_move(Addr from, Addr to, SizeT size);
void shared_memory_remove(Addr start, SizeT size);

/* Call after each write of marks that may lie within shared_hull. */
void shared_memory_drop_marks(Addr start, SizeT size);
