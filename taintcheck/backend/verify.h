/* Checks what the back end's passes have made. Nothing here changes it. */
#pragma once

#include "backend/operation.h"
#include "backend/slip.h"

/* Asks about each operation in turn. `fault_of` returns NULL for one that is right. */
Slip first_slip_by(const HChar *(*fault_of)(const Operation *operation));

/* After selection: every operation has the operands that its kind takes, and they exist. */
Slip slip_in_operations(void);

/* After each operation is emitted, in order: every value that is still needed has a place which
   nothing else has taken or overwritten. */
void begin_verifying_places(void);
Slip slip_in_places(Value emitted);

/* The bytes that were emitted for an operation are whole instructions. */
Slip slip_in_code(Value emitted, const UChar *start, const UChar *end);

/* After a trace's writes have been sunk: nothing reads or overtakes one while it waits, each way
   out gets those that it needs, and whatever can fault has a way out. */
Slip slip_in_sunk_writes(void);
