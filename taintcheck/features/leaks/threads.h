/* The roots of a leak search that belong to threads: their registers, and the parts of their stacks
   that are in use. */
#pragma once

#include "features/leaks/walk.h"

#include "pub_tool_xarray.h"

/* Visits the registers, and adds a Range to `dead_stack` for each part of a stack that is no longer
   in use. */
void walk_threads(PointerVisitor visit, void *context, XArray *dead_stack);

/* For a thread that is ending: wipes the pointers that its calls have left on its stack. */
void forget_stack_of(ThreadId tid);
