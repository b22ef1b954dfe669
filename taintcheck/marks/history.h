/* The most recently freed blocks, kept so that a report can say where one was allocated and freed.
   Finding a stale pointer does not depend on it. */
#pragma once

#include "base/mark.h"
#include "base/range.h"

#include "pub_tool_basics.h"

typedef struct {
   Mark mark;
   Range range;
   UInt allocated_at, freed_at; /* call stacks, as the core's ExeContext numbers */
} FreedBlock;

void history_init(void);
void history_add(FreedBlock block);

/* Each returns the most recently freed block that matches, or NULL. */
const FreedBlock *history_by_mark(Mark mark);
const FreedBlock *history_by_address(Addr addr);
