/* Makes the operations that load and store. Each is at `address + offset`. */
#pragma once

#include "backend/operation.h"

/* Call at the start, and where a helper may have changed the shadow. */
void forget_shadow(void);

Operation *add_access(OperationKind kind, UInt size, Value address, Int offset);
Value add_load(Value address, Int offset, UInt size, Bool is_vector);
void add_store(Value address, Int offset, Value value, UInt size);
