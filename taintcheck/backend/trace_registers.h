/* Writes the program's registers in a trace. A write is sunk if another replaces it before anything
   could read the guest state, so a register that is saved and restored is not written at all. */
#pragma once

#include "analysis/liveness.h"
#include "backend/operation.h"

void begin_late_registers(void);

/* The present instruction has changed that word of the guest state. The write waits for the
   instruction's end, so that a way out can run it again. */
void note_changed_word(UInt word);
/* Adds the writes that wait. False if there was none. */
Bool commit_registers(void);

/* Something may read those general registers now; and the rest of the state, with ALL_FLAGS. */
void observe_registers(LiveSet wanted);
/* After a call that may have changed any register but RSP and RBP. */
void forget_late_registers(void);
/* At the trace's end. */
void sink_registers_but(LiveSet needed);
