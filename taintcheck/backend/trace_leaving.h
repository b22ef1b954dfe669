/* The code that leaves a trace: it makes the sunk writes, and goes on outside. */
#pragma once

#include "backend/trace_departures.h"

/* A call of admit_quick_block, which keeps no value's register. */
void put_admission(Assembler *code, RegisterParts read, RegisterParts overwritten);

/* For the jump that ends a trace, where no write is left to make. */
void put_end_of_trace(const Operation *exit);

/* Generated code calls this the first time that it takes a departure, with the place of that one's
   number. Returns where to go. */
const UChar *depart(const UShort *number);
/* And this each time that it leaves for a slow path. Returns the instruction's address. */
Addr count_slow_path(Departures *departures, Departure *departure);

/* Where to go on after the instruction has faulted; NULL unless it is a trace's. Outside the trace
   the program's instruction faults again, with all state in place. */
const UChar *way_out_of_fault(const UChar *instruction);
