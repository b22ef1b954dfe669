/* What a function's instructions say about its frame where .eh_frame is silent. */
#pragma once

#include "objects/cfi.h"

enum { PROBE_INTERVAL = 4096 };

/* Sets `probes_stack` and `is_realigned` if the function has the instructions for them. */
void scan_function(Bytes code, FunctionShape *shape);

/* Sets `is_realigned` if the prologue aligns RSP, and the fields that say how if they are certain.
   `code` starts just after the prologue has copied RSP to RBP. */
void scan_realignment(Bytes code, FunctionShape *shape);
