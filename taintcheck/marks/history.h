/* The most recently freed blocks, kept so that a report can say where one was allocated and freed.
   Finding a stale pointer does not depend on it. */
#pragma once

#include "base/mark.h"
#include "base/range.h"
#include "marks/threads.h"

#include "pub_tool_basics.h"

typedef struct {
   Mark mark;
   Range range;
   UInt allocated_at, freed_at; /* call stacks, as the core's ExeContext numbers */
   ThreadTag allocated_by, freed_by;
} FreedBlock;

void history_init(void);
/* The place of the next record, for the caller to fill. */
FreedBlock *history_add(void);

/* For a live block or chunk, which the running thread is about to free. */
static inline void note_freed(Mark mark, Range range, UInt allocated_at, UInt freed_at) {
   ThreadTag allocated_by = making_thread_of(mark), freed_by = running_tag();
   *history_add() = (FreedBlock){mark, range, allocated_at, freed_at, allocated_by, freed_by};
}

/* Each returns the most recently freed block that matches, or NULL. */
const FreedBlock *history_by_mark(Mark mark);
const FreedBlock *history_by_address(Addr addr);
