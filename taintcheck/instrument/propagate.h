/* The mark of an operation's result. */
#pragma once

#include "instrument/translation.h"

#include "pub_tool_tooliface.h"

/* Set this to follow marks through `xor`, and through masks that clear a tag. That is slower, and
   only matters where a pointer that has lost its mark is reported. */
extern Bool marks_must_survive;

/* Whether the result's mark can depend on those of the operands. */
Bool op_propagates(IROp op);

/* Sets the mark and fragment of `result`, for an operation, a copy or a choice. */
void propagate(Translation *translation, Temp *result, IRExpr *expression);
