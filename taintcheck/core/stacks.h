/* Stacks by their unique numbers. */
#pragma once

#include "core/private.h"

#include "pub_tool_basics.h"
#include "pub_tool_execontext.h"

CORE_FUNCTION(Addr *, VG_(get_ExeContext_StackTrace), (ExeContext * stack));

/* NULL for 0. */
ExeContext *stack_by_number(UInt unique_number);
/* The number of the stack made of the innermost `depth` frames of another. */
UInt shortened_stack(UInt unique_number, UInt depth);
