/* Sums up a function's frame from its rows and its code. It needs nothing from the core. */
#pragma once

#include "base/cursor.h"
#include "objects/cfi.h"
#include "objects/frame_rules.h"

#include "pub_tool_basics.h"

/* There is at least one row. `code` is the entry's code, or empty if that cannot be read. */
FunctionShape function_shape(const CfiEntry *entry, const CfiRow *rows, UInt count, Bytes code);
