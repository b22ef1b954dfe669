/* Makes the calls of helpers that have effects. */
#pragma once

#include "backend/operation.h"

#include "libvex_ir.h"

/* The values are those of the call's own expressions. Returns the DO_CALL, which has yet to get its
   function and arguments; or NULL if none is needed. */
Operation *add_helper_call(const IRDirty *details, const Value *arguments, Value guard,
                           Value memory);
