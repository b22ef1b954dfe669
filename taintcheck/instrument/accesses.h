/* Checks each access to memory, and mirrors it in the shadow. Each of these adds the original
   statement too. */
#pragma once

#include "instrument/translation.h"

#include "pub_tool_tooliface.h"

void instrument_load(Translation *translation, IRStmt *statement);
void instrument_store(Translation *translation, IRStmt *statement);
void instrument_guarded_load(Translation *translation, IRStmt *statement);
void instrument_guarded_store(Translation *translation, IRStmt *statement);
void instrument_swap(Translation *translation, IRStmt *statement);
void instrument_helper_access(Translation *translation, IRStmt *statement);

/* After a compare-and-swap: whether it has stored. */
IRExpr *has_swapped(IRSB *out, const IRCAS *swap);

/* For a call that may report. VEX leaves RIP behind where it has unrolled a loop or followed a
   jump. */
void store_ip(Translation *translation);
