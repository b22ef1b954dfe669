/* Memory that can change with no store of the program's to that address: through a file, a second
   mapping or another process. A mark would stay under the new value, so such memory keeps none. */
#pragma once

#include "base/range.h"

#include "pub_tool_basics.h"

/* Takes in all of that memory that the program can write. While it is empty, stores cost nothing
   more. */
extern Range shared_hull;

void shared_memory_init(void);

/* After each system call that succeeds. */
void shared_memory_note_call(UInt number, const UWord *arguments, Addr result);

void shared_memory_note_writable(Addr start, SizeT size);
void shared_memory_note_move(Addr from, Addr to, SizeT size);
void shared_memory_remove(Addr start, SizeT size);

/* To follow each write of marks that may lie in the hull. */
void shared_memory_drop_marks(Addr start, SizeT size);
