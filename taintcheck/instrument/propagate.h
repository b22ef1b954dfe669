/* The mark of an operation's result. */
#pragma once

#include "instrument/translation.h"

/* Whether the result's mark can depend on those of the operands. */
Bool op_propagates(IROp op);

/* Sets the mark and fragment of `result`, for an operation, a copy or a choice. */
void propagate(Translation *translation, Temp *result, IRExpr *expression);
