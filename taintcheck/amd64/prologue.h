/* What a function's instructions say about its frame, where .eh_frame is silent. */
#pragma once

#include "base/cursor.h"

#include "pub_tool_basics.h"

enum { PROBE_INTERVAL = 4096 };

typedef struct {
   Bool probes_stack; /* lowers RSP a page at a time (-fstack-clash-protection) */
   Bool is_realigned; /* aligns RSP, whether or not `alignment` says how */
   /* If `alignment` is not 0, the prologue leaves RSP at
      ((RBP - bytes_before_alignment) & -alignment) - bytes_after_alignment. */
   UInt alignment, bytes_before_alignment, bytes_after_alignment;
   UInt bytes_below_rbp; /* with a frame pointer and no alignment; 0 if it is not known */
} Prologue;

/* Sets `probes_stack` and `is_realigned` if the function has the instructions for them. */
void scan_function(Bytes code, Prologue *prologue);

/* Sets `is_realigned` if the prologue aligns RSP, and the fields that say how if they are certain.
   Otherwise sets `bytes_below_rbp`.
   `code` starts just after the prologue has copied RSP to RBP. */
void scan_realignment(Bytes code, Prologue *prologue);
