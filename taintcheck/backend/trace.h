/* Makes traces. A trace is the code for a path through several blocks, with one way in and many
   ways out. Each block is instrumented as it would be alone, and they are selected and emitted as
   one.

      trace_selection.c    joins the blocks, with trace_registers.c, trace_stack.c and trace_marks.c
      trace_ways_out.c     finds which sunk writes each way out needs
      emit.c               writes the code, and trace_departures.c records where the values lie
      trace_heads.c        puts the trace in its first block's place
      trace_leaving.c      makes the code of a way out, when that is first taken */
#pragma once

#include "backend/trace_heads.h"
#include "backend/trace_selection.h"
#include "core/vex.h"

enum { LONGEST_TRACE = 192 };

/* It may drop all traces, and with them all heads. False if there is no room for one. */
Bool prepare_for_traces(void);

void begin_trace(Addr ip);
/* Sets is_beyond_us if no trace can hold the block. */
Ending add_block_to_trace(const TranslationJob *job, const IRSB *block, CodeAhead ahead,
                          Bool holds_slow_paths);
/* Emits and installs the trace, which has been ended. False if it does not fit. */
Bool finish_trace(const Addr *blocks, UInt count);
